#include "fuzz/targets.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "input/arguments.hpp"
#include "input/data/log.hpp"
#include "input/data/table.hpp"
#include "input/load.hpp"
#include "input/numbers.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "model/validity.hpp"
#include "support/archives.hpp"
#include "support/tree_json.hpp"

namespace nstar::core::fuzz {
namespace {

void require(bool holds, std::string_view broken) {
  if (!holds) throw std::logic_error(std::string(broken));
}

/// False if the action ends with the error for bad input.
template <class Error, class Action>
bool accepts(const Action& action) {
  try {
    action();
    return true;
  } catch (const Error& error) {
    require(*error.what() != '\0', "an error has no message");
    return false;
  }
}

/// Every data file holds `data`, so that no input can name a real one.
std::optional<Scenario> read(std::string_view text, std::vector<std::string> overrides = {},
                             std::string_view data = "") {
  const LoadOptions options{std::move(overrides), [&](const std::string&, Count) { return std::string(data); }};
  std::optional<Scenario> scenario;
  accepts<InputError>([&] { scenario = load_scenario_text(text, "f.yaml", "", options).scenario; });
  return scenario;
}

void check_scenario(const Scenario& scenario) {
  if (scenario.left_out.empty()) {
    require(load(scenario.system) >= 0, "the load is negative or not a number");
    find_overload(scenario.system);
  }
  const std::string resolved = testing::as_json(describe(scenario));
  try {
    const LoadOptions no_files{{}, [](const std::string&, Count) -> std::string { throw std::bad_function_call(); }};
    load_scenario_text(resolved, "resolved", "", no_files);
  } catch (const InputError& error) {
    require(false, fmt::format("the resolved scenario is refused: {}\n{}", error.what(), resolved));
  } catch (const std::bad_function_call&) {
    return;  // it names a file
  }
}

bool fuzz_numbers(std::string_view text) {
  bool accepted = accepts<ScenarioError>([&] { input::parse_seed_value(text, "seed"); });
  accepted |= accepts<ScenarioError>([&] { input::parse_time_unit(text, "unit"); });
  require(!std::isnan(input::parse_relative(text).value_or(1)), "a percentage is not a number");
  for (const Quantity quantity : {Quantity::count, Quantity::share, Quantity::duration, Quantity::rate}) {
    const ValueRule rule{.quantity = quantity, .may_be_unlimited = quantity == Quantity::count};
    // The unit varies with the text, since each refusal costs an exception.
    const auto unit = static_cast<TimeUnit>(text.size() % 6);
    double value = 0;
    if (!accepts<ScenarioError>([&] { value = input::parse_value(text, rule, unit, "x"); })) continue;
    require(value >= 0 && (std::isfinite(value) || rule.may_be_unlimited), "a value breaks its rule");
    require(input::parse_value(fmt::format("{}", value), rule, unit, "x") == value, "a value does not read back");
    accepted = true;
  }
  return accepted;
}

constexpr std::array<std::string_view, 3> base_scenarios{
    "time_unit: s\narrivals: {type: gamma, mean: 2, cv: 2}\nservice: {type: uniform, min: 0, max: 2}\n"
    "policy: {N: 2}\nconstraints: {service_level: {min: 80%, within: 2}}",
    "arrivals: {type: markov_renewal, transitions: [[0, 1], [1, 0]], gaps: [{mean: 1}, {mean: 3}]}\n"
    "service: {by_state: [{mean: 1}, {type: pareto, shape: 3, min: 1}]}\nsearch: {policy.N: auto}",
    "arrivals: {type: profile, interval: 5, counts: [1, 2]}\nservers: [1, 2]\n"
    "service: {type: hyperexponential, probabilities: [0.5, 0.5], means: [1, 2]}"};

/// Each line as a path, and as the value of --metrics and of --vary; and all of them as --set.
bool fuzz_paths(std::string_view text) {
  const std::string_view base = base_scenarios.at(text.size() % base_scenarios.size());
  const Words words = split_words(text, '\n');
  const std::vector<std::string> lines(words.begin(), words.end());
  const std::optional<Scenario> changed = read(base, lines);
  if (changed) check_scenario(*changed);

  static const std::array scenarios{*read(base_scenarios[0]), *read(base_scenarios[1]), *read(base_scenarios[2])};
  const Scenario& scenario = scenarios.at(text.size() % scenarios.size());
  std::string canonical;
  if (accepts<ScenarioError>([&] { canonical = parse_path(split_words(lines[0], '=')[0]).text(); })) {
    require(parse_path(canonical).text() == canonical, "a canonical path does not read back");
  }
  std::vector<Axis> axes;
  const bool varies = accepts<InputError>([&] { axes = parse_axes(scenario, lines); });
  for (const Axis& axis : axes) {
    require(!axis.points.empty(), "an axis has no points");
    accepts<ScenarioError>([&] { find_invalid(with(scenario, axis.points.back()).system); });
  }
  return accepts<InputError>([&] { parse_metrics(scenario, lines[0]); }) || varies || changed;
}

bool fuzz_scenarios(std::string_view text) {
  const std::optional<Scenario> scenario = read(text, {}, "t,n\n1,2\n3,4\n7,1\n");
  if (scenario) check_scenario(*scenario);
  return scenario.has_value();
}

void check_times(const Column& times) {
  require(std::all_of(times->begin(), times->end(), [](double time) { return time >= 0 && std::isfinite(time); }),
          "a time is negative or not finite");
}

constexpr std::array<std::string_view, 5> log_scenarios{
    "time_unit: s\narrivals: {type: trace, file: log, column: t}\nservice: {type: trace, columns: {n: 30 ms}}",
    "time_unit: min\narrivals: {type: trace, file: log, unit: ms, where: {q: a}}\nservice: {mean: 1}",
    "arrivals: {mean: 1}\nservice: {type: empirical, file: log, column: n}",
    "time_unit: min\narrivals: {type: profile, file: log, time_column: t, column: n, interval: 30, fold: day}\n"
    "service: {mean: 1}",
    "time_unit: h\narrivals: {type: profile, file: log, time_column: t, interval: 6}\nservice: {mean: 1}"};

/// As the log of `fit`, and as the data file of a scenario that varies with the size.
bool fuzz_logs(std::string_view bytes) {
  LogRequest request{{.files = {"log"}, .column = bytes.size() % 2 == 0 ? "t" : ""}, bytes.size() % 3 == 0 ? "n" : ""};
  request.read_file = [&](const std::string&, Count) { return std::string(bytes); };
  ArrivalLog log;
  const bool is_log = accepts<InputError>([&] { log = read_log(request); });
  if (is_log) {
    require(log.gaps->size() >= 2 && log.gaps->front() == 0, "a log does not start with a gap of 0 and another");
    check_times(log.gaps);
    require(!log.service || log.service->size() + log.service_source.summary->skipped == log.gaps->size(),
            "rows are lost");
    if (log.service) check_times(log.service);
  }
  const std::optional<Scenario> scenario = read(log_scenarios.at(bytes.size() % log_scenarios.size()), {}, bytes);
  if (scenario) check_scenario(*scenario);
  return is_log || scenario;
}

/// The table of these files, with every column kept; nothing if it is refused.
std::optional<input::DataTable> table_of(const Words& files, const std::string& rows = "") {
  input::TableSource source{{}, "", rows};
  for (std::size_t i = 0; i < files.size(); ++i) source.files.push_back(std::to_string(i));
  const FileReader reader = [&](const std::string& path, Count) { return std::string(files[std::stoul(path)]); };
  const std::string_view known_column = files[0].size() % 2 == 0 ? "t" : "";
  std::optional<input::DataTable> table;
  accepts<InputError>([&] {
    accepts<ScenarioError>(
        [&] { table = input::read_table(reader, source, known_column, [](auto&) { return true; }); });
  });
  if (!table) return table;
  require(table->rows() > 0 && !table->columns().empty(), "a table is empty");
  for (const input::DataColumn& column : table->columns()) {
    require(column.cells.size() <= table->rows(), "a column is longer than its table");
  }
  accepts<InputError>([&] { table->fail(table->rows() - 1, table->columns().back(), "is the last"); });
  accepts<ScenarioError>([&] { static_cast<void>(table->column("-1")); });
  return table;
}

/// Removes the input up to its first form feed, and returns that part.
std::string_view take_page(std::string_view& bytes) {
  const std::string_view page = bytes.substr(0, bytes.find('\f'));
  bytes.remove_prefix(std::min(page.size() + 1, bytes.size()));
  return page;
}

/// A letter for a trace (t), a replay (r), a profile (p) or an empirical distribution; its keys; a form feed; the file.
bool fuzz_cells(std::string_view bytes) {
  const std::string page(take_page(bytes));
  if (page.empty()) return false;
  const std::string keys = "file: log, " + page.substr(1) + "}\n";
  const std::string text = page[0] == 't'   ? "service: {mean: 1}\narrivals: {type: trace, " + keys
                           : page[0] == 'r' ? "service: {type: trace, end: e}\narrivals: {type: trace, " + keys
                           : page[0] == 'p' ? "service: {mean: 1}\narrivals: {type: profile, interval: 300, " + keys
                                            : "arrivals: {mean: 1}\nservice: {type: empirical, " + keys;
  const std::optional<Scenario> scenario = read("time_unit: s\n" + text, {}, bytes);
  if (scenario) check_scenario(*scenario);
  return scenario.has_value();
}

/// As one file of any format, or as two with a form feed between them.
bool fuzz_tables(std::string_view bytes) {
  const std::string_view first = take_page(bytes);
  return table_of(bytes.empty() ? Words{first} : Words{first, bytes}).has_value();
}

/// After a form feed may come the path to the rows.
bool fuzz_json(std::string_view bytes) {
  const std::string_view file = take_page(bytes);
  return table_of({file}, std::string(bytes)).has_value();
}

/// As a file that may be compressed, or be a zip archive.
bool fuzz_archives(std::string_view bytes) { return table_of({bytes}).has_value(); }

/// Checksums would keep changes to an archive from reaching its XML. So the input is a sheet's rows, a number format,
/// the shared texts and the list of sheets, with form feeds between them, and the archive is made from these.
bool fuzz_workbooks(std::string_view bytes) {
  const std::string rows(take_page(bytes));
  const std::string format(take_page(bytes));
  test::Parts parts = test::workbook_parts(rows, format, std::string(take_page(bytes)));
  if (!bytes.empty()) parts["xl/workbook.xml"] = bytes;
  return table_of({test::zipped(parts)}).has_value();
}

constexpr std::array declared_targets{
    Target{"numbers", fuzz_numbers},   Target{"paths", fuzz_paths},         Target{"scenarios", fuzz_scenarios},
    Target{"logs", fuzz_logs},         Target{"tables", fuzz_tables},       Target{"json", fuzz_json},
    Target{"archives", fuzz_archives}, Target{"workbooks", fuzz_workbooks}, Target{"cells", fuzz_cells}};

}  // namespace

std::span<const Target> targets() { return declared_targets; }

}  // namespace nstar::core::fuzz
