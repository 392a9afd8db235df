#include "input/files.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace nstar {
namespace {

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};

[[noreturn]] void throw_system_reason() { throw std::runtime_error(std::generic_category().message(errno)); }

}  // namespace

std::string read_local_file(const std::string& path, Count max_bytes) {
  const std::unique_ptr<std::FILE, FileCloser> opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"));
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) throw_system_reason();
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (static_cast<Count>(bytes.size()) <= max_bytes && std::feof(file) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file));
    if (std::ferror(file) != 0) throw_system_reason();
  }
  return bytes;
}

}  // namespace nstar
