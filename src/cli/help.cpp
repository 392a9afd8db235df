// What the program has built in for its user: --help, and the command `example`.
#include <ostream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "fields/keys.hpp"
#include "input/load.hpp"
#include "output/text/terminal.hpp"

namespace nstar::core {
namespace {

Table two_columns() { return {{{""}, {""}}, {}}; }

Table option_help(std::span<const OptionInfo> options) {
  Table table = two_columns();
  for (const OptionInfo& option : options) {
    table.rows.push_back({fmt::format("{} {}", option.name, option.value), std::string(option.help)});
  }
  return table;
}

std::string first_example(const Command& command) { return std::string(split_words(command.examples, '\n').front()); }

void list_examples(std::ostream& out) {
  Table table = two_columns();
  for (const auto& [name, contents] : examples()) table.rows.push_back({name, title_of_example(name, contents)});
  out << "Bundled scenarios:\n";
  write_table(out, table);
  out << "\nStart from one with `nstar example NAME > queue.yaml`.\n";
}

}  // namespace

void write_help(std::ostream& out) {
  Table commands = two_columns();
  Table examples = two_columns();
  examples.rows.push_back({first_example(find_command("example"))});
  for (const Command& command : command_table()) {
    commands.rows.push_back({fmt::format("{} {}", command.name, command.operands), std::string(command.question)});
    if (command.name != "example") examples.rows.push_back({first_example(command)});
  }
  out << "nstar finds how to run a queue at least cost.\n\n"
         "Usage: nstar COMMAND FILE [OPTIONS]\n"
         "FILE is a scenario in YAML or JSON, or - for standard input.\n";
  write_section(out, "Commands:", commands);
  write_section(out, "Options:", option_help(option_table()));
  write_section(out, "Examples:", examples);
  out << "\nExit status: 0 done, 1 fault of the machine, 2 bad input, 3 not feasible, 4 no answer in time,\n130 "
         "interrupted.\n";
}

void write_help(std::ostream& out, const Command& command) {
  Table examples = two_columns();
  for (const std::string_view line : split_words(command.examples, '\n')) examples.rows.push_back({std::string(line)});
  out << fmt::format("Usage: nstar {} {} [OPTIONS]\n{}\n", command.name, command.operands, command.question);
  write_section(out, "Options:", option_help(command.options_taken()));
  write_section(out, "Examples:", examples);
  if (!command.takes("--metrics")) return;
  out << '\n';
  write_paragraph(out, fmt::format("Metrics: {}.", fmt::join(mapped(metric_table(), name_pattern), ", ")));
}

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

// Only the line of the name is read, since the rest may need data files.
std::string title_of_example(const std::string& name, const std::string& contents) {
  if (name.ends_with(".csv")) return "A generated log, for one of the scenarios; save it under this name";
  if (name.ends_with(".xlsx")) return "An invented forecast, for one of the scenarios; save it under this name";
  if (name.ends_with(".yml")) return "A manifest, for one of the scenarios; save it under this name";
  const std::string text = '\n' + contents;
  const std::size_t start = text.find("\nname:");
  if (start == std::string::npos) return "";
  const std::string line = text.substr(start, text.find('\n', start + 1) - start);
  return load_scenario_text(line + "\narrivals: {mean: 2}\nservice: {mean: 1}", name).scenario.name;
}

std::vector<std::string_view> example_names() {
  return mapped(examples(), [](const auto& example) { return std::string_view(example.first); });
}

}  // namespace nstar::core
