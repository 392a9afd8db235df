// Where the running program is, which each system tells in its own way.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

namespace nstar::core {

/// Absolute, with links followed. Throws std::filesystem::filesystem_error.
inline std::filesystem::path program_path() {
#ifdef __APPLE__
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);  // fails, and gives the size
  std::vector<char> path(size);
  _NSGetExecutablePath(path.data(), &size);
  return std::filesystem::canonical(path.data());
#else
  return std::filesystem::read_symlink("/proc/self/exe");
#endif
}

}  // namespace nstar::core
