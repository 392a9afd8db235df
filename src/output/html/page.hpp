// A report: one HTML page that needs no script, font or network.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "output/html/charts.hpp"
#include "output/summary/caution.hpp"
#include "output/summary/rows.hpp"
#include "output/write.hpp"
#include "study/optimize.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// A figure in large type, near the top.
struct KeyFigure {
  std::string label;
  std::string value;
  /// In small type below: the unit and the interval, say.
  std::string detail{};
};

KeyFigure key_figure(std::string label, const Estimate& estimate, Dimension dimension, const Units& units);

/// How to make the report again.
struct ReportOrigin {
  std::string version;
  std::string command;    // empty if there is none to show
  std::string data = {};  // what was read from files
};

/// Parts appear in the order in which they are added. All text is plain text.
class Report {
 public:
  static constexpr std::size_t most_table_rows = 500;

  /// `kind` stands above the scenario's name: "Staffing plan". The result must outlive this.
  template <class Result>
  Report(std::string kind, const Result& result)
      : kind_(std::move(kind)), result_(result), caution_(caution_of(result)) {}

  /// The answer, in a sentence, and any more that belong with it.
  void lead(std::string_view text, std::string_view more = "");
  /// The limits and the risks beside the table of changes, or above it on a narrow page. Any may be empty.
  void verdict(const Table& limits, const std::vector<std::string>& risks, const Table& changes);
  void key_figures(const std::vector<KeyFigure>& figures);
  /// Left out if nothing follows it.
  Report& heading(std::string_view text);
  /// Left out if it is empty.
  void paragraph(std::string_view text);
  /// Text whose lines and spaces matter.
  void listing(std::string_view text);
  /// Left out if it has no rows. A long one is cut short, and says so.
  void table(const Table& table);
  /// The same, hidden until the reader opens it.
  void folded(std::string_view caption, const Table& table);
  /// What `draw` returns. Figures that follow one another share rows.
  void figure(const Element& drawn);

  /// The whole page, which ends with the warnings, the scenario, the seed and the origin.
  [[nodiscard]] std::string html(const ReportOrigin& origin) const;
  /// Its <main> alone. A page that holds this must show the result's caution and warnings itself.
  [[nodiscard]] Element all_parts() const;
  [[nodiscard]] const std::string& caution() const { return caution_; }

 private:
  void add_part(const Element& part);

  std::string kind_;
  const ResultBase& result_;
  std::string caution_;
  Element parts_{"main"};
  /// Held back until the next part: a heading shows only if something follows, and figures in a run share a grid.
  std::string heading_;
  Element figures_{"div", "figures"};
};

// The report of each command that has one. Each is in the file of its name.
/// The distributions are those of the first variants.
Report report_of(const CompareResult& result, const std::vector<Distributions>& distributions = {});
Report report_of(const EvaluateResult& result);
Report report_of(const FitResult& result);
Report report_of(const OptimizeResult& result, const Surroundings& around);
Report report_of(const PlanResult& result);
Report report_of(const SweepResult& result, const std::vector<Axis>& axes);
Report report_of(const TransientResult& result);

}  // namespace nstar::core
