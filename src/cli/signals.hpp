// Ctrl-C, and the signals that a failed write would raise.
#pragma once

namespace nstar::core {

/// Makes Ctrl-C exit with status 130, and a closed pipe or a limit on file size an ordinary error of writing.
void install_signal_handlers();

/// From now on the first Ctrl-C only sets the flag below. A second one still exits at once.
void defer_interrupts();

bool interrupt_requested();

}  // namespace nstar::core
