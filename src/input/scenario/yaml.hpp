// From YAML or JSON text to nodes, with aliases and merge keys resolved and the limits on size enforced.
#pragma once

#include <string_view>

#include "input/scenario/node.hpp"

namespace nstar::core::input {

/// The one document in a file; null if the file holds nothing.
NodePtr parse_file(std::string_view bytes, const Place& file);

/// A value given on the command line. Every node has the option's place.
NodePtr parse_option_value(std::string_view text, const Place& option);

}  // namespace nstar::core::input
