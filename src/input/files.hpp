// The one way in which input reaches the file system.
#pragma once

#include <functional>
#include <string>

#include "model/basics.hpp"

namespace nstar {

/// Returns the bytes of a file, or of standard input for "-". It may stop once it has more than `max_bytes`.
/// Throws std::runtime_error with the bare reason ("No such file or directory").
using FileReader = std::function<std::string(const std::string& path, Count max_bytes)>;

/// The FileReader for the local file system.
std::string read_local_file(const std::string& path, Count max_bytes);

}  // namespace nstar
