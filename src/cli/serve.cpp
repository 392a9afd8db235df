// The command `serve`.
#include "serve/serve.hpp"

#include <cerrno>
#include <ostream>
#include <system_error>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "input/arguments.hpp"

namespace nstar::core {
namespace {

void replace_scenario_file(const std::string& path, std::string_view bytes) {
  const std::filesystem::path target = std::filesystem::canonical(path);
  const int cause = access(target.c_str(), W_OK) != 0 ? errno : write_beside_file(target, bytes, /*then_rename=*/true);
  if (cause != 0) throw std::runtime_error(std::generic_category().message(cause));
}

}  // namespace

ExitStatus run_serve(Session& session) {
  const Arguments& arguments = session.arguments();
  serve::Setup setup;
  if (arguments.words.size() > 1) setup.file = arguments.words[1];
  setup.port = parse_port(arguments.last("--port").value_or("0"));
  setup.threads = session.options().threads;
  setup.replace_file = replace_scenario_file;
  for (const auto& [name, contents] : examples()) {
    if (name.find('.') == std::string::npos) setup.example_titles[name] = title_of_example(name, contents);
  }
  serve::serve_page(setup, [&](const std::string& address) {
    session.out() << address << std::endl;
    if (!arguments.has("--quiet")) fmt::print(stderr, "Open that address in a browser. Ctrl-C ends nstar.\n");
  });
  return ExitStatus::done;
}

}  // namespace nstar::core
