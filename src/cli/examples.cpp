#include "cli/examples.hpp"

#include <ostream>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/load.hpp"
#include "output/text/terminal.hpp"

namespace nstar::core {
namespace {

/// The scenario's `name`. Only that line is read, since the rest may need data files.
std::string title_of(const std::string& name, const std::string& contents) {
  if (name.ends_with(".csv")) return "A generated log, for a scenario above; save it under this name";
  const std::string text = '\n' + contents;
  const std::size_t start = text.find("\nname:");
  if (start == std::string::npos) return "";
  const std::string line = text.substr(start, text.find('\n', start + 1) - start);
  return load_scenario_text(line + "\narrivals: {mean: 2}\nservice: {mean: 1}", name).scenario.name;
}

void list_examples(std::ostream& out) {
  Table table{{{""}, {""}}, {}};
  for (const auto& [name, contents] : examples()) table.rows.push_back({name, title_of(name, contents)});
  out << "Bundled scenarios:\n";
  write_table(out, table);
  out << "\nStart from one with `nstar example NAME > queue.yaml`.\n";
}

}  // namespace

ExitStatus run_example(Session& session) {
  const std::vector<std::string>& words = session.arguments().words;
  if (words.size() == 1) {
    list_examples(session.out());
    return ExitStatus::done;
  }
  for (const auto& [name, contents] : examples()) {
    if (words[1] == name || words[1] == name + ".yaml") {
      session.out() << contents;
      return ExitStatus::done;
    }
  }
  throw InputError(fmt::format("nstar: there is no example '{}'; {}", words[1], suggestion(words[1], example_names())));
}

std::vector<std::string_view> example_names() {
  std::vector<std::string_view> names;
  for (const auto& [name, contents] : examples()) names.push_back(name);
  return names;
}

}  // namespace nstar::core
