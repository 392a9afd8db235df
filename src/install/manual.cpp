#include <fmt/format.h>
#include <fmt/ranges.h>

#include "install/writers.hpp"
#include "model/field_table.hpp"

namespace nstar::core {
namespace {

/// For text that is typed: a bare hyphen or apostrophe would be set as a character that a shell does not take.
std::string roff(std::string_view text) {
  std::string result;
  for (const char letter : backslashed(text, "\\-")) result += letter == '\'' ? "\\(aq" : std::string(1, letter);
  return result;
}

std::string manual_entry(std::string_view term, std::string_view operand, std::string_view meaning) {
  return fmt::format(".TP\n\\fB{}\\fR{}\n{}\n", roff(term),
                     operand.empty() ? "" : fmt::format(" \\fI{}\\fR", roff(operand)), roff(meaning));
}

std::string manual_commands() {
  std::string text;
  for (const Command& command : command_table()) {
    text += manual_entry(command.name, command.operands, command.question);
    text += fmt::format(".IP\n.EX\n{}\n.EE\n", roff(command.examples));
  }
  return text;
}

std::string manual_options() {
  std::string text;
  for (const OptionInfo& option : option_table()) {
    Words takers;
    for (const Command& command : command_table()) {
      if (command.takes(option.name)) takers.push_back(command.name);
    }
    const std::string scope = takers.size() < command_table().size() ? " For " + listed(takers, "and") + "." : "";
    text += manual_entry(option.name, option.value, fmt::format("{}.{}", option.help, scope));
  }
  return text;
}

std::string manual_keys(Section section, const std::string& parent) {
  std::string text;
  for (const ListedField& field : field_table()) {
    if (field.section != section) continue;
    const std::string path = parent + std::string(field.name);
    text += manual_entry(path, "", fmt::format("{}.", field.description));
    if (section == Section::scenario && field.contents != Section::timing)
      text += manual_keys(field.contents, path + ".");
  }
  return text;
}

std::string manual_types() {
  const auto all_of = [](std::string_view keys) { return listed(split_words(keys, ' '), "and"); };
  std::string text;
  for (const TimingType& type : timing_types()) {
    std::string keys = fmt::format("Takes {}.", fmt::join(mapped(split_words(type.forms, ';'), all_of), "; or "));
    if (!type.optional_keys.empty()) keys += " May have " + all_of(type.optional_keys) + ".";
    if (type.use == TimingType::Use::arrivals) keys += " For arrivals only.";
    if (type.use == TimingType::Use::service) keys += " For service only.";
    text += manual_entry(type.name, "", keys);
  }
  return text;
}

std::string manual_metrics() {
  std::string text;
  for (const MetricInfo& metric : metric_table()) {
    text += manual_entry(name_pattern(metric), "",
                         fmt::format("{}{}.", metric.label, is_percentile(metric.kind) ? ", percentile NN" : ""));
  }
  return text;
}

constexpr std::string_view manual_frame = R"(.TH NSTAR 1 "" "nstar {version}" "User Commands"
.nh
.ad l
.SH NAME
nstar \- find how to run a queue at least cost
.SH SYNOPSIS
.B nstar
.IR "COMMAND FILE " [ OPTIONS ]
.SH DESCRIPTION
.B nstar
reads a scenario of arrivals, service, costs and limits, simulates or solves it, and answers with confidence intervals.
.I FILE
is YAML or JSON, or \- for standard input.
The same scenario and seed give the same output on any number of threads or processes.
To see it work:
.IP
.EX
nstar example n\-policy | nstar optimize \-
.EE
.SH COMMANDS
{commands}.SH OPTIONS
{options}.SH SCENARIO KEYS
Only \fBarrivals\fR and \fBservice\fR are required.
A dot stands for nesting, as in the paths of \fB\-\-set\fR.
{keys}.SH DISTRIBUTIONS AND ARRIVAL PROCESSES
The values of \fBtype\fR, as in {{type: gamma, mean: 1, cv: 1.5}}.
{types}.SH METRICS
{metrics}.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
A fault of the machine: a full disk, a closed pipe, no memory.
.TP
.B 2
Bad input.
Standard error gives the place, the cause and the cure.
.TP
.B 3
No setting meets the constraints; or, with \fB\-\-require\-feasible\fR, a result is not feasible.
.TP
.B 4
The time limit was reached before there was an answer.
.TP
.B 130
Interrupted, after printing what was known.
.SH ENVIRONMENT
.TP
.BR OMPI_COMM_WORLD_SIZE ", " PMI_SIZE ", " SLURM_STEP_NUM_TASKS
If the first of these that is set is above 1, a study is shared with the other ranks of the launcher's job.
.TP
.B NSTAR_MPI
If it is 0, nstar runs on its own whatever those say.
.SH FILES
Under the prefix of the installation:
.TP
.I share/doc/nstar/
The full manual, in Markdown.
.TP
.I share/nstar/scenario.schema.json
A JSON Schema, with which an editor completes and checks scenarios.
.SH SEE ALSO
.BR mpirun (1)
)";

}  // namespace

std::string manual_page() {
  return fmt::format(manual_frame, fmt::arg("version", NSTAR_VERSION), fmt::arg("commands", manual_commands()),
                     fmt::arg("options", manual_options()), fmt::arg("keys", manual_keys(Section::scenario, "")),
                     fmt::arg("types", manual_types()), fmt::arg("metrics", manual_metrics()));
}

}  // namespace nstar::core
