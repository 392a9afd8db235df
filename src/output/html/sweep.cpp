// The report of `sweep`: a family of curves for each metric.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/html/parts.hpp"
#include "output/numbers.hpp"
#include "output/summary/rows.hpp"
#include "study/curves.hpp"

namespace nstar::core {
namespace {

constexpr std::size_t most_families = 6;

/// Lays the grid out for drawing: the first of axes_by_rank runs along the charts, the next gives the curves of a
/// family, and each combination of the rest has a family of its own.
class CurveFamilies {
 public:
  /// Rows in rising order along the charts.
  using Curve = std::vector<const Row*>;
  struct Family {
    Settings fixed;
    std::vector<Curve> curves;
  };

  CurveFamilies(const SweepResult& result, const std::vector<Axis>& axes)
      : result_(result), scenario_(result.scenario) {
    const std::vector<const Axis*> ranked = axes_by_rank(axes);
    along_ = ranked.at(0)->paths;
    if (ranked.size() > 1 && ranked[1]->points.size() > 1) between_ = ranked[1]->paths;
    for (const Settings& point : ranked[0]->points) {
      values_.push_back(point.front().value);
      if (point.front().is_text()) texts_.push_back(point.front().text);
    }
    std::ranges::sort(values_);

    std::map<std::vector<double>, std::map<double, Curve>> grouped;
    for (const Row& row : result.rows) {
      const std::vector<double> key = mapped(rest_of(row), &Setting::value);
      grouped[key][between_.empty() ? 0 : part_of(row, between_).front().value].push_back(&row);
    }
    for (auto& [key, curves] : grouped) {
      Family& family = families_.emplace_back(Family{rest_of(*curves.begin()->second.front()), {}});
      for (auto& [value, curve] : curves) {
        std::ranges::sort(curve, {}, [this](const Row* row) { return x_of(*row); });
        family.curves.push_back(std::move(curve));
      }
    }
  }

  [[nodiscard]] const std::vector<Family>& families() const { return families_; }

  [[nodiscard]] Chart chart(const Family& family, const Metric& metric) const {
    const std::size_t stride = (family.curves.size() - 1) / most_curves + 1;
    Chart chart{label(metric), x_axis(), axis_of(label(metric), info(metric.kind).dimension, scenario_)};
    if (info(metric.kind).dimension == Dimension::customers) chart.y = axis_of(metric, scenario_);
    Series rings{"Cheapest feasible on its curve", Series::Mark::ring, {}, Series::black};
    for (std::size_t i = 0; i < family.curves.size(); i += stride) {
      Series& series = chart.series.emplace_back(Series{format_settings(part_of(*family.curves[i].front(), between_))});
      // Nothing lies between two texts, so no line joins them.
      if (!texts_.empty()) series.mark = Series::Mark::dots;
      for (const Row* row : family.curves[i]) {
        if (find_estimate(row->metrics, metric) == nullptr) continue;
        series.points.push_back(row_point(*row, x_of(*row), metric, scenario_));
        if (is_cheapest(*row)) rings.points.push_back(series.points.back());
      }
    }
    if (stride > 1)
      chart.note = fmt::format("{} of the {} curves are drawn.", chart.series.size(), family.curves.size());
    chart.series.push_back(std::move(rings));
    add_limits(chart, scenario_, metric);
    return chart;
  }

 private:
  [[nodiscard]] bool is_cheapest(const Row& row) const {
    return !result_.cheapest.empty() && result_.cheapest[&row - result_.rows.data()];
  }

  static Settings part_of(const Row& row, const std::vector<std::string>& paths) {
    Settings part = row.settings;
    std::erase_if(part, [&](const Setting& setting) { return std::ranges::count(paths, setting.path) == 0; });
    return part;
  }

  [[nodiscard]] Settings rest_of(const Row& row) const {
    Settings rest = row.settings;
    std::erase_if(rest, [&](const Setting& setting) {
      return std::ranges::count(along_, setting.path) + std::ranges::count(between_, setting.path) > 0;
    });
    return rest;
  }

  /// No scale has room for `unlimited`, so with it the values are evenly spaced.
  [[nodiscard]] bool is_ranked() const { return std::isinf(values_.back()); }

  [[nodiscard]] double x_of(const Row& row) const {
    const double value = part_of(row, along_).front().value;
    return is_ranked() ? static_cast<double>(std::ranges::lower_bound(values_, value) - values_.begin()) : value;
  }

  [[nodiscard]] ChartAxis number_axis() const {
    try {
      return field_axis(scenario_, along_.front());
    } catch (const ScenarioError&) {
      return {along_.front()};  // only a text of the sweep brings the field in, as a family does its shape
    }
  }

  [[nodiscard]] ChartAxis x_axis() const {
    ChartAxis axis = texts_.empty() ? number_axis() : ChartAxis{along_.front()};
    if (along_.size() > 1) axis.label += fmt::format(", with {}", joined(std::span(along_).subspan(1), " and "));
    if (!texts_.empty()) {
      axis.whole = true;
      axis.names = texts_;
    } else if (is_ranked()) {
      axis.whole = true;
      axis.format = [this](double rank) {
        const bool exists = rank >= 0 && rank < static_cast<double>(values_.size());
        return exists ? format_number(values_[static_cast<std::size_t>(rank)], 4) : "";
      };
    } else {
      // For values that span a factor of 100, and half of which would lie in the first fifth of a linear axis.
      axis.logarithmic = values_.front() > 0 && values_.back() >= 100 * values_.front() &&
                         values_.back() > 5 * values_[(values_.size() - 1) / 2];
    }
    return axis;
  }

  const SweepResult& result_;
  const Scenario& scenario_;
  std::vector<std::string> along_;
  std::vector<std::string> between_;
  /// Those of the first path in `along_`, in rising order.
  std::vector<double> values_;
  /// The same if they are texts, whose values are their places.
  std::vector<std::string> texts_;
  std::vector<Family> families_;
};

/// Null if nothing has a price, or every row breaks a constraint.
const Row* cheapest_row(const std::vector<Row>& rows) {
  const Metric cost{MetricKind::cost_rate};
  const Row* cheapest = nullptr;
  bool has_price = false;
  for (const Row& row : rows) {
    if (!row.metrics.contains(cost) || row.status == Status::infeasible) continue;
    has_price = has_price || row.metrics.at(cost).value > 0;
    if (cheapest == nullptr || row.metrics.at(cost).value < cheapest->metrics.at(cost).value) cheapest = &row;
  }
  return has_price ? cheapest : nullptr;
}

std::string sweep_sentence(const SweepResult& result, const Row* cheapest) {
  const std::string count = format_plural(std::ssize(result.rows), "setting");
  if (cheapest == nullptr) {
    const auto met = std::ranges::count(result.rows, Status::feasible, &Row::status);
    return fmt::format("Of {}, {} found to {}.", count, met == 1 ? "1 was" : fmt::format("{} were", met),
                       result.scenario.constraints.empty() ? "be valid and stable" : "meet the constraints");
  }
  return fmt::format(
      "Of {}, the lowest cost measured{} is {}, at {}.", count,
      result.scenario.constraints.empty() ? "" : " without a broken constraint",
      format_quantity(cheapest->metrics.at({MetricKind::cost_rate}), Dimension::cost_per_time, result.scenario),
      format_settings(cheapest->settings));
}

/// The same curves over their lowest point, which shows what a wrong choice costs.
Chart relative_to_lowest(Chart chart) {
  double lowest = infinity;
  for (const Series& series : chart.series) {
    for (const ChartPoint& point : series.points) lowest = std::min(lowest, point.y.value);
  }
  for (Series& series : chart.series) {
    for (ChartPoint& point : series.points) {
      point.y = {point.y.value / lowest, point.y.low / lowest, point.y.high / lowest};
      point.hover += fmt::format("\n{:.4f} times the lowest", point.y.value);
    }
  }
  chart.title = "Cost, relative to the lowest";
  chart.y = {"Cost / lowest cost"};
  chart.rules.clear();
  return chart;
}

/// The rows that share a chart are those of the last axes, as many of these as fit.
void add_row_distributions(Report& report, const SweepResult& result, const std::vector<Axis>& axes) {
  std::size_t rows_in_set = 1;
  auto fixed_paths = std::ssize(result.rows.front().settings);
  for (auto axis = axes.rbegin(); axis != axes.rend(); ++axis) {
    if (rows_in_set > 1 && rows_in_set * axis->points.size() > most_curves) break;
    rows_in_set *= axis->points.size();
    fixed_paths -= std::ssize(axis->paths);
  }
  const std::size_t sets = std::min(result.rows.size() / rows_in_set, most_families);
  const std::size_t curves = std::min(rows_in_set, most_curves);
  for (std::size_t first = 0; first < sets * rows_in_set; first += rows_in_set) {
    std::vector<NamedDistributions> owners;
    for (std::size_t i = first; i < first + curves; ++i) {
      const Settings& settings = result.rows[i].settings;
      owners.push_back({format_settings({settings.begin() + fixed_paths, settings.end()}), &result.distributions[i]});
    }
    const Settings fixed(result.rows[first].settings.begin(), result.rows[first].settings.begin() + fixed_paths);
    report.heading(fixed.empty() ? "Distributions" : "Distributions with " + format_settings(fixed));
    add_overlaid_distributions(report, owners, result.scenario.time_unit);
  }
  if (sets * curves < result.rows.size()) {
    report.paragraph(fmt::format("The distributions of {} of the {} rows are drawn; `--format json` has them all.",
                                 sets * curves, result.rows.size()));
  }
}

}  // namespace

Report report_of(const SweepResult& result, const std::vector<Axis>& axes) {
  Report report("Sweep", result);
  const Row* cheapest = cheapest_row(result.rows);
  report.lead(sweep_sentence(result, cheapest));
  const std::vector<Metric> metrics = metrics_worth_showing(result.rows);
  const CurveFamilies layout(result, axes);
  const auto families = std::span(layout.families()).first(std::min(layout.families().size(), most_families));
  for (const CurveFamilies::Family& family : families) {
    report.heading(family.fixed.empty() ? "The metrics over the grid" : "With " + format_settings(family.fixed));
    for (const Metric& metric : metrics) {
      const Chart chart = layout.chart(family, metric);
      if (std::ranges::all_of(chart.series, [](const Series& series) { return series.points.empty(); })) continue;
      report.figure(draw(chart));
      const bool is_priced_total = metric == Metric{MetricKind::cost_rate} && cheapest != nullptr;
      if (is_priced_total && cheapest->metrics.at(metric).value > 0) report.figure(draw(relative_to_lowest(chart)));
    }
  }
  if (families.size() < layout.families().size()) {
    report.paragraph(fmt::format("These are the first {} of {} sets of charts; vary fewer fields to see the others.",
                                 families.size(), layout.families().size()));
  }
  if (!result.distributions.empty()) add_row_distributions(report, result, axes);
  report.heading("Every setting").table(sweep_table(result));
  return report;
}

}  // namespace nstar::core
