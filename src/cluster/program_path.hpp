// Where the running program is, which each system tells in its own way.
#pragma once

#include <filesystem>

namespace nstar::core {

/// Absolute, with links followed. Throws std::filesystem::filesystem_error.
std::filesystem::path program_path();

}  // namespace nstar::core
