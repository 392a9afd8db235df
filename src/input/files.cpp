#include "input/files.hpp"

#include <glob.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace nstar::core {
namespace {

[[noreturn]] void throw_system_reason() { throw std::runtime_error(std::generic_category().message(errno)); }

BlockSource open_local_blocks(const std::string& path) {
  std::FILE* opened = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (opened == nullptr) throw_system_reason();
  const std::shared_ptr<std::FILE> file(opened, [](std::FILE* done) {
    if (done != stdin) static_cast<void>(std::fclose(done));
  });
  return [file, block = std::string(block_bytes, '\0')]() mutable {
    const std::size_t size = std::feof(file.get()) != 0 ? 0 : std::fread(block.data(), 1, block.size(), file.get());
    if (std::ferror(file.get()) != 0) throw_system_reason();
    return std::string_view(block.data(), size);
  };
}

std::string list_local_matches(const std::string& pattern) {
  if (std::error_code ignored; std::filesystem::exists(pattern, ignored)) return pattern + '\0';
  std::string escaped;
  for (const char letter : pattern) {
    if (letter == '?' || letter == '[' || letter == '\\') escaped += '\\';
    escaped += letter;
  }
  glob_t found{};
  const std::unique_ptr<glob_t, void (*)(glob_t*)> release(&found, globfree);
  // GLOB_MARK ends the name of a directory with a slash.
  if (glob(escaped.c_str(), GLOB_MARK | GLOB_NOSORT, nullptr, &found) != 0) return "";
  std::string paths;
  for (std::size_t i = 0; i < found.gl_pathc; ++i) {
    const std::string path = found.gl_pathv[i];
    if (!path.ends_with('/')) paths += path + '\0';
  }
  return paths;
}

}  // namespace

std::vector<std::string> expand_pattern(const FileReader& reader, const std::string& path) {
  if (path.find('*') == std::string::npos) return {path};
  const std::string listing = reader(path, list_matches);
  std::vector<std::string> paths;
  for (std::size_t start = 0, end = 0; (end = listing.find('\0', start)) != std::string::npos; start = end + 1) {
    paths.push_back(listing.substr(start, end - start));
  }
  std::ranges::sort(paths);
  return paths;
}

std::string read_local_file(const std::string& path, Count max_bytes) {
  if (max_bytes == list_matches) return list_local_matches(path);
  const BlockSource next_block = open_local_blocks(path);
  std::string bytes;
  while (static_cast<Count>(bytes.size()) <= max_bytes) {
    const std::string_view block = next_block();
    if (block.empty()) break;
    bytes += block;
  }
  return bytes;
}

void refuse_if_larger(const std::string& path, Count max_bytes) {
  std::error_code no_size;  // as of a pipe
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size && size > static_cast<std::uintmax_t>(max_bytes)) throw FileTooLarge();
}

BlockSource open_blocks(const FileReader& reader, const std::string& path, Count max_bytes) {
  const auto* function = reader.target<decltype(&read_local_file)>();
  if (function == nullptr || *function != read_local_file) return blocks_of(reader(path, max_bytes));
  refuse_if_larger(path, max_bytes);
  return open_local_blocks(path);
}

BlockSource blocks_of(std::string bytes) {
  return [all = std::move(bytes), done = std::size_t{0}]() mutable {
    const std::string_view block = std::string_view(all).substr(done, block_bytes);
    done += block.size();
    return block;
  };
}

}  // namespace nstar::core
