// The replies of Prometheus and CloudWatch, as tables with a row for each point of each series.
#pragma once

#include <map>
#include <set>
#include <string>

#include "input/data/formats/json_outline.hpp"
#include "input/data/formats/table_builder.hpp"

namespace nstar::core::input {

/// Reads the replies in all the files of a table, and keeps count of their series.
class MonitoredSeries {
 public:
  /// If the outline is that of a reply, returns the path of its list; else nothing. Refuses a reply that reports an
  /// error, or has no range of time.
  std::optional<std::string> start_reply(const JsonOutline& outline, TableBuilder& table);

  /// Reads an item of that list.
  void read_item(JsonText& json, TableBuilder& table);

  /// Nothing if no reply had a point.
  [[nodiscard]] std::optional<DataTable::Series> describe(const DataTable& table) const;

 private:
  enum class Reply { query_range, metric_statistics, metric_data };
  using Labels = std::map<std::string, std::string>;

  /// A series as it is read: its labels may come after its points.
  struct Points {
    Labels labels;
    PackedTexts times;
    PackedTexts values;
    /// Of each value.
    std::vector<int> lines;
  };

  static Points read_query_range(JsonText& json);
  static Points read_metric_data(JsonText& json, const TableBuilder& table);
  void read_datapoint(JsonText& json, TableBuilder& table);
  void add_points(const Points& points, TableBuilder& table);
  [[nodiscard]] std::string telling_label() const;

  Reply reply_ = Reply::query_range;
  /// Of a reply to get-metric-statistics, which has one series.
  std::string label_;
  std::set<Labels> seen_;
  std::size_t label_bytes_ = 0;
};

}  // namespace nstar::core::input
