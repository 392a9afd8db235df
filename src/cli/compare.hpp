// `nstar compare`: a file's variants, or several files.
#pragma once

#include "cli/session.hpp"

namespace nstar::core {

ExitStatus run_compare(Session& session);

}  // namespace nstar::core
