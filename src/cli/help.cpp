#include "cli/help.hpp"

#include <algorithm>
#include <ostream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fields/keys.hpp"
#include "output/text/terminal.hpp"

namespace nstar::core {
namespace {

Table two_columns() { return {{{""}, {""}}, {}}; }

/// The options that any of the commands takes.
Table option_help(std::span<const Command> commands) {
  Table table = two_columns();
  for (const OptionInfo& option : option_table()) {
    const bool taken = std::any_of(commands.begin(), commands.end(),
                                   [&](const Command& command) { return command.takes(option.name); });
    if (!taken) continue;
    table.rows.push_back({fmt::format("{} {}", option.name, option.value), std::string(option.help)});
  }
  return table;
}

void add_examples(Table& table, std::string_view lines, std::size_t most) {
  for (const std::string_view line : split_words(lines, '\n')) {
    if (most-- == 0) break;
    table.rows.push_back({std::string(line)});
  }
}

void write_metric_names(std::ostream& out) {
  std::vector<std::string> names;
  for (const MetricInfo& metric : metric_table()) {
    names.push_back(fmt::format("{}{}", metric.name, is_percentile(metric.kind) ? "NN" : ""));
  }
  out << '\n';
  write_paragraph(out, fmt::format("Metrics: {}.", fmt::join(names, ", ")));
}

}  // namespace

void write_help(std::ostream& out) {
  Table commands = two_columns();
  Table examples = two_columns();
  add_examples(examples, find_command("example").examples, 1);
  for (const Command& command : command_table()) {
    commands.rows.push_back({fmt::format("{} {}", command.name, command.operands), std::string(command.question)});
    if (command.name != "example") add_examples(examples, command.examples, 1);
  }
  out << "nstar finds how to run a queue at least cost.\n\n"
         "Usage: nstar COMMAND FILE [OPTIONS]\n"
         "FILE is a scenario in YAML or JSON, or - for standard input.\n";
  write_section(out, "Commands:", commands);
  write_section(out, "Options:", option_help(command_table()));
  write_section(out, "Examples:", examples);
  out << "\nExit status: 0 done, 1 fault of the machine, 2 bad input, 3 nothing feasible, 130 interrupted.\n";
}

void write_help(std::ostream& out, const Command& command) {
  Table examples = two_columns();
  add_examples(examples, command.examples, command.examples.size());
  out << fmt::format("Usage: nstar {} {} [OPTIONS]\n{}\n", command.name, command.operands, command.question);
  write_section(out, "Options:", option_help({&command, 1}));
  write_section(out, "Examples:", examples);
  if (command.takes("--metrics")) write_metric_names(out);
}

}  // namespace nstar::core
