// The command line, split into words and options but not yet understood.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace nstar::core {

struct OptionInfo {
  std::string_view name;   // "--set"
  std::string_view value;  // "PATH=VALUE"; empty for a flag
  std::string_view help;
};

struct Arguments {
  /// The command, and then its files or names.
  std::vector<std::string> words;
  /// The values of each option that was given, in order.
  std::map<std::string, std::vector<std::string>, std::less<>> options;

  [[nodiscard]] bool has(std::string_view option) const { return options.contains(option); }
  [[nodiscard]] std::vector<std::string> all(std::string_view option) const;
  /// Of an option that is given twice, the later counts.
  [[nodiscard]] std::optional<std::string> last(std::string_view option) const;
};

/// Options may come anywhere among the words. Throws InputError.
Arguments split_arguments(int argc, const char* const* argv, std::span<const OptionInfo> known);

}  // namespace nstar::core
