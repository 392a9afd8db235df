#include "input/data/files.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fields/limits.hpp"
#include "input/data/column_names.hpp"
#include "input/data/periods.hpp"
#include "input/data/rota.hpp"
#include "input/data/service.hpp"
#include "input/data/volumes.hpp"
#include "input/manifest/manifest.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

/// Valid until the next answer is added.
template <class Key, class Value, class Find>
const Value& remembered(std::vector<std::pair<Key, Value>>& answers, const Key& key, const Find& find) {
  for (const auto& [asked, answer] : answers) {
    if (asked == key) return answer;
  }
  return answers.emplace_back(key, find()).second;
}

const DataColumn& only_column(const DataTable& table) {
  const auto is_number = [](const DataColumn& column) {
    return !column.name.empty() && parse_any_decimal(column.sample);
  };
  const std::vector<DataColumn>& columns = table.columns();
  if (columns.size() == 1) return columns[0];
  if (std::ranges::count_if(columns, is_number) == 1) return *std::ranges::find_if(columns, is_number);
  table.refuse_request(
      fmt::format("it is not clear where the times are; choose a column from {}", table.column_names()));
}

void refuse_trace_of_counts(const TimedRows& timed) {
  // The first rows show a steady beat as well as all do.
  constexpr std::size_t enough_rows = 1000;
  const LoggedTimes& times = timed.times;
  if (!times.has_clock) return;
  std::vector<double> microseconds(std::min(times.ticks.size(), enough_rows));
  const LoggedTimes::Scale scale(times, "us");
  for (std::size_t i = 0; i < microseconds.size(); ++i) microseconds[i] = scale(times.ticks[i] - times.ticks[0]);
  std::ranges::sort(microseconds);
  refuse_rows_of_counts(timed.rows.table(), *times.column, microseconds, std::nullopt);
}

/// The column that most likely holds the arrivals of the rows whose service times are read; null if there is none.
const DataColumn* evident_times(const DataTable& table, const DataSource& source, const DataColumn& service) {
  if (!source.time_column.empty()) return &table.column(source.time_column);
  for (const DataColumn& column : table.columns()) {
    if (&column != &service && likeness_of(column) <= Likeness::named_number) return &column;
  }
  return nullptr;
}

std::vector<double> read_durations(const Selection& rows, const DataColumn& column, const TimeRequest& request) {
  const DataSource& source = request.source;
  const TimeUnit unit = request.scenario_unit;
  if (const DataColumn* times = evident_times(rows.table(), source, column))
    refuse_end_times(rows, column, *times, request);
  if (source.unit.empty()) check_assumed_unit(rows.table(), column, unit, "unit");
  if (source.unit.empty() && unit_in_name(column.name).empty()) refuse_doubtful_unit(rows, column, unit, "unit");
  std::vector<double> values;
  add_amounts(rows, column, source.unit.empty() ? 1 : nanoseconds_in(source.unit) / nanoseconds_in(name(unit)), unit,
              values);
  return values;
}

Empirical read_empirical(const DataTable& table, const DataSource& source, TimeUnit unit) {
  const bool has_end = !source.end.empty();
  const DataColumn& column = has_end                 ? table.column(source.end)
                             : source.column.empty() ? only_column(table)
                                                     : table.column(source.column);
  // `unit` is that of the durations, unless there are only times.
  const bool starts_at_times = has_end && source.time_column.empty() && !source.start.empty();
  const TimeRequest request{.source = source,
                            .column = starts_at_times ? source.start : source.time_column,
                            .data_unit = has_end ? std::string_view(source.unit) : "",
                            .scenario_unit = unit,
                            .column_key = has_end ? "start" : "time_column",
                            .other_columns = {column.name}};
  std::optional<TimedRows> timed;
  if (has_end || !source.from.empty() || !source.to.empty()) timed.emplace(table, request);
  Selection rows = timed ? timed->rows : Selection(table, source.where);
  const DataColumn* start = !has_end               ? nullptr
                            : source.start.empty() ? timed->times.column
                                                   : &table.column(source.start);
  if (source.missing == "skip") rows.skip_missing(column);
  if (source.missing == "skip" && has_end) rows.skip_missing(*start);

  std::vector<double> values =
      has_end ? times_between(rows, *start, column, request, unit) : read_durations(rows, column, request);
  Empirical empirical{.source = source};
  empirical.source.summary = service_summary(rows, start, column.name, values, unit);
  std::ranges::sort(values);
  empirical.sorted_values = std::make_shared<const std::vector<double>>(std::move(values));
  return empirical;
}

}  // namespace

DataFiles::DataFiles(FileReader read_file, std::string directory, MemoryTables in_memory)
    : read_file_(std::move(read_file)), in_memory_(std::move(in_memory)) {
  std::error_code ignored;  // with no working directory the path stays relative
  directory_ = (std::filesystem::current_path(ignored) / std::move(directory)).string();
}

void DataFiles::read_through(FileReader read_file, const MemoryTables& in_memory) {
  read_file_ = std::move(read_file);
  in_memory_.insert(in_memory.begin(), in_memory.end());
}

std::string DataFiles::resolve(const std::string& file) const {
  return in_memory_.contains(file) ? file : (std::filesystem::path(directory_) / file).string();
}

void DataFiles::expect(const Node& node) {
  expect(node.text);
  for (const Entry& entry : node.entries) {
    if (entry.key) expect(*entry.key);
    expect(*entry.value);
  }
}

void DataFiles::expect(std::string_view text) {
  expected_keys_.insert(column_key(text));
  // Paths such as arrivals.where.queue and service.columns.tokens end in a column.
  const std::size_t first_dot = text.find('.');
  const std::size_t second_dot = first_dot == std::string_view::npos ? first_dot : text.find('.', first_dot + 1);
  if (second_dot != std::string_view::npos) expected_keys_.insert(column_key(text.substr(second_dot)));
  expected_keys_.insert(column_key(text.substr(text.rfind('.') + 1)));
}

std::shared_ptr<const DataTable> DataFiles::table(const DataSource& source, const std::string& main_column,
                                                  bool keeps_all, bool keeps_names) {
  const bool is_named = !main_column.empty();
  const bool keeps_any = keeps_all || (!is_named && !source.time_format.empty());
  const ColumnFilter is_needed = [this, is_named, keeps_any, keeps_names](const DataColumn& column) {
    return keeps_any || (keeps_names && has_word({"Name", "Label", "__name__"}, column.name)) ||
           expected_keys_.contains(column_key(column.name)) || may_hold_times(column, is_named) ||
           (!is_named && (column.number == 1 || parse_any_decimal(column.sample)));
  };
  // Only a variant that stops naming its column can need cells that the first reading passed over.
  const auto is_missing = [&](const DataColumn& column) { return !column.kept && is_needed(column); };
  const TableSource files{source.files, source.sheet, source.rows};
  auto found = tables_.find(files);
  if (found == tables_.end() || std::ranges::any_of(found->second->columns(), is_missing)) {
    auto read = std::make_shared<const DataTable>(read_table(read_file_, files, main_column, is_needed, in_memory_));
    found = tables_.insert_or_assign(files, std::move(read)).first;
  }
  return found->second;
}

Empirical DataFiles::empirical(const DataSource& source, TimeUnit unit) {
  return remembered(empiricals_, {source, unit}, [&] {
    const bool finds_times = source.time_column.empty() && !(source.from.empty() && source.to.empty());
    return read_empirical(*table(source, finds_times ? "" : source.column), source, unit);
  });
}

const DataFiles::Arrived& DataFiles::arrivals(const Question& question) {
  return remembered(traces_, question, [&] {
    const DataSource& source = question.source;
    const auto data = table(source, source.column);
    TimedRows timed(
        *data, {.source = source, .column = source.column, .data_unit = source.unit, .scenario_unit = question.unit});
    for (const std::string& column : question.needed) timed.skip_missing(data->column(column));
    refuse_trace_of_counts(timed);
    std::optional<LoggedPeriods> periods;
    if (question.period) periods = keep_whole_periods(timed, *question.period, question.unit);
    auto summary = std::make_shared<const DataSummary>(timed.summary());
    OrderedArrivals ordered = timed.order(question.unit, periods ? periods->lead : 0, source.is_of_class);
    if (periods) ordered.periods = std::make_shared<const Periods>(std::move(periods->periods));
    return Arrived{data, std::move(timed.rows), std::move(ordered), std::move(summary)};
  });
}

Trace DataFiles::trace(const DataSource& source, TimeUnit unit, std::optional<double> period) {
  const Arrived& arrived = arrivals({source, unit, period});
  Trace trace{arrived.ordered.gaps,  1, source, arrived.ordered.periods, day_in(unit), arrived.ordered.clock,
              arrived.ordered.origin};
  trace.source.summary = arrived.summary;
  return trace;
}

ServiceTrace DataFiles::with_times(const ServiceTrace& service, Trace& trace, TimeUnit unit) {
  Question question{trace.source, unit};
  question.source.summary.reset();
  if (trace.periods) question.period = trace.periods->length;
  std::vector<std::string> names;
  for (const auto& [column, duration] : service.columns) names.push_back(column);
  if (!service.source.end.empty()) names.push_back(service.source.end);
  if (trace.source.missing == "skip" || service.source.missing == "skip") {
    question.needed = names;
    if (!service.source.start.empty()) question.needed.push_back(service.source.start);
  }
  const DataTable& data = *table(trace.source, trace.source.column);
  const Arrived& arrived = arrivals(question);
  trace.gaps = arrived.ordered.gaps;
  trace.periods = arrived.ordered.periods;
  trace.clock = arrived.ordered.clock;
  trace.origin = arrived.ordered.origin;
  trace.source.summary = arrived.summary;

  return remembered(services_, {question, service}, [&] {
    const TimeRequest request{
        .source = trace.source, .column = "", .data_unit = trace.source.unit, .scenario_unit = unit};
    const DataColumn& arrival_times = data.column(arrived.summary->column);
    const DataColumn* start = nullptr;
    std::vector<double> times;
    if (!service.source.end.empty()) {
      start = service.source.start.empty() ? &arrival_times : &data.column(service.source.start);
      times = times_between(arrived.rows, *start, data.column(service.source.end), request, unit);
    }
    for (const auto& [column, duration] : service.columns) {
      const MemoryColumn* in_memory = data.column(column).cells.in_memory();
      if (in_memory != nullptr && in_memory->assumes_unit) check_assumed_unit(data, data.column(column), unit, "unit");
      if (is_whole_unit(duration, unit)) refuse_end_times(arrived.rows, data.column(column), arrival_times, request);
      add_amounts(arrived.rows, data.column(column), duration, unit, times);
    }
    ServiceTrace read = service;
    read.source.summary = service_summary(arrived.rows, start, fmt::format("{}", fmt::join(names, ", ")), times, unit);
    read.times = std::make_shared<const std::vector<double>>(arrived.ordered.arrange(std::move(times)));
    return read;
  });
}

const DataTable& DataFiles::table_of(const ProfileSource& source) {
  const bool finds_volumes =
      source.data.column.empty() && (!source.columns.empty() || !source.kind.empty() || source.per);
  return *table(source.data, source.data.time_column, finds_volumes, true);
}

Profile DataFiles::profile(const ProfileRequest& request) {
  return remembered(profiles_, request, [&] { return profile_from(table_of(request.source), request); });
}

ByInterval DataFiles::interval_values(const Profile& profile, TimeUnit unit, const ValueColumn& column) {
  ProfileRequest request{profile.source.value(), profile.interval, profile.repeat, unit, {}, profile.open};
  if (profile.periods) request.period = profile.periods->length;
  return input::interval_values(table_of(request.source), request, column);
}

Rota DataFiles::rota(const DataSource& source, TimeUnit unit) {
  return remembered(rotas_, {source, unit},
                    [&] { return rota_from(*table(source, source.time_column), source, unit); });
}

std::shared_ptr<const kube::Manifest> DataFiles::manifest(const std::string& name) {
  return remembered(manifests_, name, [&] {
    // An object's name has no slash, and no file's ending.
    std::size_t hash = std::min(name.rfind('#'), name.size());
    const std::filesystem::path rest = name.substr(hash);
    if (rest.has_parent_path() || has_word({".yaml", ".yml", ".json"}, rest.extension().string())) hash = name.size();
    const std::string path = resolve(name.substr(0, hash));
    std::string bytes;
    try {
      bytes = read_file_(path, limits::scenario_bytes);
    } catch (const std::runtime_error& error) {
      refuse("policy.manifest", fmt::format("cannot read the manifest {} ({}); check the path", path, error.what()));
    }
    if (static_cast<Count>(bytes.size()) > limits::scenario_bytes) {
      refuse("policy.manifest",
             fmt::format("{} is larger than the limit of {} MB; give the autoscaler a file of its own", path,
                         limits::scenario_bytes / 1'000'000));
    }
    const std::string object = name.substr(std::min(hash + 1, name.size()));
    return std::make_shared<const kube::Manifest>(kube::read_manifest({std::move(bytes), place_of(path)}, object));
  });
}

bool DataFiles::is_in_manifest(const Place& place) const {
  return std::ranges::any_of(manifests_,
                             [&](const auto& read) { return read.second->file.place.source == place.source; });
}

}  // namespace nstar::core::input
