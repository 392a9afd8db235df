// `nstar serve`: a page for what-ifs, on this machine alone.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace nstar::core::serve {

struct Setup {
  /// The scenario to start from, or "-" for standard input.
  std::optional<std::string> file;
  /// 0 for a free one.
  int port = 0;
  int threads = 0;
  /// Of the bundled scenarios, by name.
  std::map<std::string, std::string> example_titles;
  /// Replaces the whole file or none of it. Throws std::runtime_error with the bare reason.
  std::function<void(const std::string& path, std::string_view bytes)> replace_file;
};

/// Tells `on_listening` the page's address, and serves it until the process ends. Throws nstar::InputError for a bad
/// scenario, and std::runtime_error if it cannot listen.
void serve_page(const Setup& setup, const std::function<void(const std::string& address)>& on_listening);

}  // namespace nstar::core::serve
