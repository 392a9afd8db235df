#include "input/data/formats/monitoring.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace nstar::core::input {
namespace {

/// The column that holds all of a series' labels, for where no one of them tells the series apart.
constexpr std::string_view all_labels = "series";

bool has_key(const JsonOutline::List* list, std::string_view key) {
  return list != nullptr && std::ranges::count(list->keys, key) > 0;
}

void add_kept_cell(TableBuilder& table, const std::string& name, std::string_view text) {
  table.always_keep(name);
  if (const auto column = table.column_for_key(name)) table.add_cell(*column, text);
}

/// CloudWatch's Sum is a volume if the metric is a count. For a metric such as latency, each request is one sample.
std::string statistic_of_volume(const DataTable& table, std::string_view unit) {
  const std::string name = unit.empty() || unit == "Count" || unit == "None" ? "Sum"
                           : unit.ends_with("econds")                        ? "SampleCount"
                                                                             : "";
  return std::ranges::count(table.columns(), name, &DataColumn::name) > 0 ? name : "";
}

}  // namespace

std::optional<std::string> MonitoredSeries::start_reply(const JsonOutline& outline, TableBuilder& table) {
  if (outline.scalar("status") == "error" && !outline.scalar("errorType").empty()) {
    table.refuse_request(fmt::format("this is Prometheus' report of an error, and has no data: {}; mend the query",
                                     outline.scalar("error")));
  }
  const std::string type = outline.scalar("data.resultType");
  if (type == "vector" || type == "scalar" || type == "string") {
    table.refuse_request(
        fmt::format("this is Prometheus' reply to an instant query: a {}, for one moment only; ask "
                    "/api/v1/query_range, with start, end and step",
                    type));
  }
  const JsonOutline::List* result = outline.list("data.result");
  if (type == "matrix" || (has_key(result, "metric") && has_key(result, "values"))) {
    reply_ = Reply::query_range;
    return "data.result";
  }
  if (has_key(outline.list("Datapoints"), "Timestamp")) {
    reply_ = Reply::metric_statistics;
    label_ = outline.scalar("Label");
    return "Datapoints";
  }
  if (outline.list("MetricDataResults") != nullptr) {
    reply_ = Reply::metric_data;
    return "MetricDataResults";
  }
  return {};
}

void MonitoredSeries::read_item(JsonText& json, TableBuilder& table) {
  if (reply_ == Reply::metric_statistics) return read_datapoint(json, table);
  add_points(reply_ == Reply::query_range ? read_query_range(json) : read_metric_data(json, table), table);
}

// {"metric": {"job": "web"}, "values": [[1750064400, "2.5"], ...]}
MonitoredSeries::Points MonitoredSeries::read_query_range(JsonText& json) {
  Points points;
  const auto read_label = [&](const std::string& label) {
    const bool is_taken = label == "time" || label == "value" || label == all_labels;
    points.labels[is_taken ? "label_" + label : label] = json.read_scalar();
  };
  const auto read_point = [&] {
    points.lines.push_back(json.line());
    if (!json.take('[')) json.fail("a time and a value in brackets");
    points.times.push_back(json.read_scalar());
    if (!json.take(',')) json.fail("a comma");
    points.values.push_back(json.read_scalar());
    if (!json.take(']')) json.fail("]");
  };
  json.for_each_key([&](const std::string& key) {
    if (key == "metric") return json.for_each_key(read_label);
    if (key == "values") return json.for_each_item(read_point);
    json.skip_value();
  });
  return points;
}

// {"Id": "m1", "Label": "RequestCount", "Timestamps": [...], "Values": [...], "StatusCode": "Complete"}
MonitoredSeries::Points MonitoredSeries::read_metric_data(JsonText& json, const TableBuilder& table) {
  Points points;
  json.for_each_key([&](const std::string& key) {
    if (key == "Id" || key == "Label") {
      points.labels[key] = json.read_scalar();
    } else if (key == "Timestamps") {
      json.for_each_item([&] { points.times.push_back(json.read_scalar()); });
    } else if (key == "Values") {
      json.for_each_item([&] {
        points.lines.push_back(json.line());
        points.values.push_back(json.read_scalar());
      });
    } else if (key != "StatusCode") {
      json.skip_value();
    } else if (const std::string_view status = json.read_scalar(); status == "InternalError" || status == "Forbidden") {
      table.fail(json.line(), 1, fmt::format("CloudWatch reports {} for this series; fetch it again", status));
    }
  });
  if (points.times.size() != points.values.size()) {
    table.fail(json.line(), 1,
               fmt::format("this series has {} timestamps, but {} values; fetch it again", points.times.size(),
                           points.values.size()));
  }
  return points;
}

// {"Timestamp": "2025-06-16T09:00:00Z", "Sum": 750.0, "Unit": "Count"}
void MonitoredSeries::read_datapoint(JsonText& json, TableBuilder& table) {
  table.add_row(json.line());
  json.for_each_key([&](const std::string& key) {
    if (json.at_scalar()) return add_kept_cell(table, key, json.read_scalar());
    if (json.peek() == '[') return json.skip_value();
    json.for_each_key([&](const std::string& inner) { add_kept_cell(table, key + '.' + inner, json.read_scalar()); });
  });
  add_kept_cell(table, "Label", label_);
  seen_.insert({{"Label", label_}});
}

void MonitoredSeries::add_points(const Points& points, TableBuilder& table) {
  if (points.lines.empty()) return;
  seen_.insert(points.labels);
  std::string name;
  for (const auto& [label, value] : points.labels)
    name += fmt::format("{}{}={}", name.empty() ? "" : " ", label, value);
  // Every point repeats the labels, so long ones would make a large table of a small file.
  constexpr std::size_t most_label_bytes = 500'000'000;
  label_bytes_ += name.size() * points.lines.size();
  if (label_bytes_ > most_label_bytes) {
    table.fail(points.lines[0], 1,
               "the labels of all the points are above the limit of 500 MB; sum the series in the query");
  }
  const bool is_prometheus = reply_ == Reply::query_range;
  PackedTexts::Cursor times(points.times);
  PackedTexts::Cursor values(points.values);
  for (const int line : points.lines) {
    table.add_row(line);
    add_kept_cell(table, is_prometheus ? "time" : "Timestamp", times.next());
    add_kept_cell(table, is_prometheus ? "value" : "Value", values.next());
    for (const auto& [label, value] : points.labels) add_kept_cell(table, label, value);
    add_kept_cell(table, std::string(all_labels), name.empty() ? "{}" : name);
  }
}

/// The first label that has another value in each series.
std::string MonitoredSeries::telling_label() const {
  for (const auto& entry : *seen_.begin()) {
    std::set<std::string_view> values;
    for (const Labels& labels : seen_) {
      if (const auto found = labels.find(entry.first); found != labels.end()) values.insert(found->second);
    }
    if (values.size() == seen_.size()) return entry.first;
  }
  return std::string(all_labels);
}

std::optional<DataTable::Series> MonitoredSeries::describe(const DataTable& table) const {
  if (seen_.empty()) return {};
  const bool is_prometheus = reply_ == Reply::query_range;
  DataTable::Series series;
  series.time_column = is_prometheus ? "time" : "Timestamp";
  series.value_column = is_prometheus ? "value" : "Value";
  if (reply_ == Reply::metric_statistics) {
    const auto unit = std::ranges::find(table.columns(), "Unit", &DataColumn::name);
    if (unit != table.columns().end()) series.unit = unit->sample;
    series.value_column = statistic_of_volume(table, series.unit);
  }
  if (seen_.size() > 1) series.series_column = telling_label();
  std::set<std::string> names;
  for (const Labels& labels : seen_) {
    const auto found = labels.find(is_prometheus ? "__name__" : "Label");
    names.insert(found == labels.end() ? "" : found->second);
  }
  if (names.size() == 1) series.name = *names.begin();
  return series;
}

}  // namespace nstar::core::input
