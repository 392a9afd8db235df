// The page's own files, which are built into the program.
#pragma once

#include "serve/http.hpp"

namespace nstar::core::serve {

/// The empty name is that of the page itself.
HttpReply page_file(std::string_view name);

}  // namespace nstar::core::serve
