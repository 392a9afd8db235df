#include "cli/examples.hpp"

#include <array>
#include <ostream>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "output/text/terminal.hpp"

namespace nstar::core {
namespace {

struct Example {
  std::string_view name;
  std::string_view text;
};

constexpr std::array bundled_examples{
#include "examples.inc"
};

/// The scenario's `name`. Only that line is read, since the rest may need data files.
std::string title_of(const Example& example) {
  if (example.name.ends_with(".csv")) return "A generated log, for a scenario above; save it under this name";
  const std::string text = fmt::format("\n{}", example.text);
  const std::size_t start = text.find("\nname:");
  if (start == std::string::npos) return "";
  const std::string line = text.substr(start, text.find('\n', start + 1) - start);
  return load_scenario_text(line + "\narrivals: {mean: 2}\nservice: {mean: 1}", std::string(example.name))
      .scenario.name;
}

void list_examples(std::ostream& out) {
  Table table{{{""}, {""}}, {}};
  for (const Example& example : bundled_examples) table.rows.push_back({std::string(example.name), title_of(example)});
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
  for (const Example& example : bundled_examples) {
    if (words[1] == example.name || words[1] == fmt::format("{}.yaml", example.name)) {
      session.out() << example.text;
      return ExitStatus::done;
    }
  }
  throw InputError(fmt::format("nstar: there is no example '{}'; {}", words[1], suggestion(words[1], example_names())));
}

std::vector<std::string_view> example_names() {
  std::vector<std::string_view> names;
  names.reserve(bundled_examples.size());
  for (const Example& example : bundled_examples) names.push_back(example.name);
  return names;
}

}  // namespace nstar::core
