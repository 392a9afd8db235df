#include "input/data/files.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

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

}  // namespace

DataFiles::DataFiles(FileReader read_file, std::string directory) : read_file_(std::move(read_file)) {
  std::error_code ignored;  // with no working directory the path stays relative
  directory_ = (std::filesystem::current_path(ignored) / std::move(directory)).string();
}

std::string DataFiles::resolve(const std::string& file) const {
  return (std::filesystem::path(directory_) / file).string();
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

const DataTable& DataFiles::table(const std::string& file, const std::string& main_column) {
  const bool is_named = !main_column.empty();
  const ColumnFilter is_needed = [this, is_named](const DataColumn& column) {
    return expected_keys_.contains(column_key(column.name)) || may_hold_times(column, is_named) ||
           (!is_named && column.number == 1);
  };
  // Only a variant that stops naming its column can need cells that the first reading passed over.
  const auto is_missing = [&](const DataColumn& column) { return !column.kept && is_needed(column); };
  auto found = tables_.find(file);
  if (found == tables_.end() || std::ranges::any_of(found->second->columns(), is_missing)) {
    auto read = std::make_shared<const DataTable>(read_table(read_file_, file, main_column, is_needed));
    found = tables_.insert_or_assign(file, std::move(read)).first;
  }
  return *found->second;
}

Column DataFiles::empirical_values(const DataSource& source, TimeUnit unit) {
  return remembered(empiricals_, {source, unit}, [&] {
    const DataTable& data = table(source.file, source.column);
    const DataColumn& column = source.column.empty() ? only_column(data) : data.column(source.column);
    if (source.unit.empty()) check_assumed_unit(data, column, unit, "unit");
    const double weight = source.unit.empty() ? 1 : nanoseconds_in(source.unit) / nanoseconds_in(name(unit));
    std::vector<double> values;
    add_amounts(Selection(data, source.where), column, weight, unit, values);
    std::ranges::sort(values);
    return std::make_shared<const std::vector<double>>(std::move(values));
  });
}

const OrderedArrivals& DataFiles::arrivals(const DataSource& source, TimeUnit unit) {
  return remembered(traces_, {source, unit}, [&] {
    const DataTable& data = table(source.file, source.column);
    return order_arrivals(data, read_times(Selection(data, source.where), {source.column, source.unit, unit}), unit);
  });
}

Column DataFiles::trace_gaps(const DataSource& source, TimeUnit unit) { return arrivals(source, unit).gaps; }

Column DataFiles::service_times(const DataSource& trace, const std::vector<std::pair<std::string, double>>& columns,
                                TimeUnit unit) {
  return remembered(services_, {{trace, unit}, columns}, [&] {
    const OrderedArrivals& ordered = arrivals(trace, unit);
    const DataTable& data = table(trace.file, trace.column);
    const Selection rows(data, trace.where);
    std::vector<double> times;
    for (const auto& [column, duration] : columns) add_amounts(rows, data.column(column), duration, unit, times);
    return ordered.arrange(std::move(times));
  });
}

Profile DataFiles::profile(const ProfileRequest& request) {
  return remembered(profiles_, request,
                    [&] { return profile_from(table(request.source.data.file, request.source.time_column), request); });
}

}  // namespace nstar::core::input
