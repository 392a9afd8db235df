// The report of `optimize`: the recommendation, and the charts that show why.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/capacity.hpp"
#include "output/html/parts.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

const Metric total_cost{MetricKind::cost_rate};
/// Orange.
constexpr std::size_t answer_colour = 1;
constexpr std::size_t today_colour = Series::black;

/// Draws the charts around the best setting, or else the closest.
class AnswerCharts {
 public:
  AnswerCharts(const OptimizeResult& result, const Row& answer) : result_(result), answer_(answer) {}

  /// Cost with its parts, and the metric that is traded for it, along one field.
  void add_curves(Report& report, std::vector<Row> rows) const {
    trust_search(rows);
    const auto is_on_axis = [&](const Row& row) { return is_drawn(row) && row.settings[0].value < infinity; };
    if (std::ranges::count_if(rows, is_on_axis) < 2) return;
    Chart cost = along_field(rows, total_cost);
    std::vector<Series> parts;
    for (const Metric& part : metrics_worth_showing(rows)) {
      if (part == total_cost || !is_cost(part)) continue;
      parts.push_back(line_of(rows, part, label(part), Series::Mark::dashed, 2 + parts.size()));
    }
    if (!parts.empty()) cost.series.front().name = "Total";
    cost.y.from_zero = !parts.empty();
    cost.series.insert(cost.series.begin() + 1, parts.begin(), parts.end());
    cost.note = held_fixed({rows.front().settings[0].path});
    report.figure(draw(cost));
    report.figure(draw(along_field(rows, result_.frontier_metric)));
  }

  void add_map(Report& report, std::vector<Row> rows) const {
    trust_search(rows);
    std::erase_if(rows, [&](const Row& row) { return !is_drawn(row); });
    if (rows.size() < 2) return;
    HeatMap map = map_of_rows(rows, 0, 1, total_cost, scenario_);
    for (std::size_t i = 0; i < rows.size(); ++i) map.cells.at(i).chosen = is_at(rows[i], answer_);
    const Settings& varied = rows.front().settings;
    map.title = fmt::format("Cost over {} and {}", short_path(varied[0].path), short_path(varied[1].path));
    map.chosen_label = answer_name_;
    map.note = held_fixed({varied[0].path, varied[1].path});
    report.figure(draw(map));
  }

  void add_frontier(Report& report, bool wide) const {
    const Metric& metric = result_.frontier_metric;
    Chart chart{"What the cost buys", axis_of(metric, scenario_), axis_of(total_cost, scenario_)};
    Series others{"Other settings", Series::Mark::dots, {}, Series::grey};
    Series frontier{"Frontier", Series::Mark::line, {}, 0};
    Series chosen{answer_name_, Series::Mark::ring, {}, answer_colour};
    Series today{"Today", Series::Mark::ring, {}, today_colour};
    constexpr std::size_t most_dots = 400;
    for (std::size_t i = 0; i < result_.candidates.size(); ++i) {
      const Row& row = result_.candidates[i];
      if (!is_drawn(row) || is_far_past_limit(row)) continue;
      if (std::ranges::count(result_.frontier, i) > 0) {
        frontier.points.push_back(trade_off(row));
      } else if (i % (result_.candidates.size() / most_dots + 1) == 0) {
        others.points.push_back(trade_off(row));
      }
      if (row.settings == answer_.settings) chosen.points = {trade_off(row)};
      if (result_.baseline && row.settings == result_.baseline->settings) today.points = {trade_off(row)};
    }
    if (frontier.points.empty()) return;
    std::erase_if(frontier.points, [](const ChartPoint& point) { return std::isnan(point.x); });
    std::ranges::sort(frontier.points, {}, &ChartPoint::x);
    if (chosen.points.empty()) chosen.points = {trade_off(answer_)};
    if (today.points.empty() && result_.baseline && is_drawn(*result_.baseline)) {
      today.points = {trade_off(*result_.baseline)};
    }
    if (result_.baseline && result_.baseline->settings == answer_.settings) today.points.clear();
    chart.series = {others, frontier, today, chosen};
    add_limits(chart, scenario_, metric, ChartRule::On::x);
    chart.note = "No setting that was tried beats those on the frontier on both counts.";
    chart.wide = wide;
    report.figure(draw(chart));
  }

  void add_load_charts(Report& report, const Surroundings& around) const {
    for (const Metric& metric : {total_cost, result_.frontier_metric}) {
      const auto percent = [](double change) { return change == 0 ? "as given" : fmt::format("{:+g}%", change); };
      Chart chart = metric_chart(scenario_, metric, {.label = "Arrival rate", .tick_step = 10, .format = percent});
      chart.title += " against the load";
      for (const std::vector<Row>* rows : {&around.today_by_load, &around.answer_by_load}) {
        const bool is_today = rows == &around.today_by_load;
        Series& series = chart.series.emplace_back(Series{is_today ? "Today" : answer_name_, Series::Mark::line});
        series.colour = is_today ? today_colour : answer_colour;
        for (const Row& row : *rows) {
          const ChartPoint point = row_point(row, row.settings[0].value, metric, scenario_);
          series.points.push_back({point.x, point.y});
        }
      }
      report.figure(draw(chart));
    }
  }

 private:
  /// Whether the row lies at the other's values of those fields that it varies.
  static bool is_at(const Row& row, const Row& other) {
    return std::ranges::all_of(row.settings,
                               [&](const Setting& setting) { return std::ranges::count(other.settings, setting) > 0; });
  }

  /// The rows come from short runs. The one at the answer takes the status that the search found, from longer ones.
  void trust_search(std::vector<Row>& rows) const {
    for (Row& row : rows) {
      if (is_at(row, answer_) && !row.metrics.empty()) row.status = answer_.status;
    }
  }

  /// Costs far above the answer's would flatten the part of the chart that matters.
  [[nodiscard]] bool is_drawn(const Row& row) const {
    const Estimate* cost = find_estimate(row.metrics, total_cost);
    const Estimate* reference = find_estimate(answer_.metrics, total_cost);
    constexpr double most_times_dearer = 3;
    return cost != nullptr &&
           (reference == nullptr || reference->value == 0 || cost->value <= most_times_dearer * reference->value);
  }

  /// On the frontier, these would squeeze all that is near the limit into a corner.
  [[nodiscard]] bool is_far_past_limit(const Row& row) const {
    constexpr double most_times_the_limit = 5;
    const Estimate* estimate = find_estimate(row.metrics, result_.frontier_metric);
    return result_.best && estimate != nullptr &&
           std::ranges::any_of(scenario_.constraints, [&](const Constraint& one) {
             return one.metric == result_.frontier_metric && one.is_max() && one.limit > 0 &&
                    estimate->value > most_times_the_limit * one.limit;
           });
  }

  [[nodiscard]] std::string held_fixed(const Words& varied) const {
    Settings others = answer_.settings;
    std::erase_if(others, [&](const Setting& setting) { return has_word(varied, setting.path); });
    return others.empty() ? "" : fmt::format("With {}.", short_settings(scenario_, others));
  }

  [[nodiscard]] Series line_of(const std::vector<Row>& rows, const Metric& metric, std::string name, Series::Mark mark,
                               std::size_t colour) const {
    Series series{std::move(name), mark, {}, colour};
    for (const Row& row : rows) {
      if (is_drawn(row)) series.points.push_back(row_point(row, row.settings[0].value, metric, scenario_));
    }
    return series;
  }

  [[nodiscard]] Chart along_field(const std::vector<Row>& rows, const Metric& metric) const {
    const std::string& path = rows.front().settings[0].path;
    Chart chart = metric_chart(scenario_, metric, field_axis(scenario_, path));
    chart.title += " against " + short_path(path);
    chart.series.push_back(line_of(rows, metric, "", Series::Mark::line, 0));
    // Today's setting lies on this curve only if it differs from the answer in no other field.
    const auto marked = [&](const Row& target, const std::string& name, std::size_t colour) {
      std::vector<Row> found;
      std::ranges::copy_if(rows, std::back_inserter(found), [&](const Row& row) { return is_at(row, target); });
      return line_of(found, metric, name, Series::Mark::ring, colour);
    };
    if (result_.baseline && result_.baseline->settings != answer_.settings &&
        std::ranges::all_of(answer_.settings, [&](const Setting& setting) {
          return setting.path == path || std::ranges::count(result_.baseline->settings, setting) > 0;
        })) {
      chart.series.push_back(marked(*result_.baseline, "Today", today_colour));
    }
    chart.series.push_back(marked(answer_, answer_name_, answer_colour));
    shade_infeasible(chart, rows);
    return chart;
  }

  /// Each row stands for the values that are nearer to it than to its neighbours.
  void shade_infeasible(Chart& chart, std::vector<Row> rows) const {
    std::erase_if(rows, [&](const Row& row) { return !is_drawn(row) || std::isinf(row.settings[0].value); });
    chart.shaded_label = ruled_out_label(scenario_);
    const auto between = [&](std::size_t a, std::size_t b) {
      return (rows[a].settings[0].value + rows[std::min(b, rows.size() - 1)].settings[0].value) / 2;
    };
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (!is_ruled_out(rows[i], scenario_)) continue;
      if (i == 0 || !is_ruled_out(rows[i - 1], scenario_)) chart.shaded.emplace_back(between(i, i == 0 ? 0 : i - 1), 0);
      chart.shaded.back().second = between(i, i + 1);
    }
  }

  [[nodiscard]] ChartPoint trade_off(const Row& row) const {
    const ChartPoint across = row_point(row, 0, result_.frontier_metric, scenario_);
    const Estimate* cost = find_estimate(row.metrics, total_cost);
    if (cost == nullptr) return {across.y.value, exactly(NAN)};
    return {across.y.value, exactly(in_shown_unit(*cost, Dimension::cost_per_time, scenario_).value), 0,
            fmt::format("{}\nCost: {}", across.hover, format_quantity(*cost, Dimension::cost_per_time, scenario_))};
  }

  const OptimizeResult& result_;
  const Scenario& scenario_ = result_.scenario;
  const Row& answer_;
  std::string answer_name_ = result_.best ? "Recommended" : "Closest";
};

std::vector<KeyFigure> answer_figures(const OptimizeResult& result, const Row& answer) {
  const std::vector<Metric> metrics{
      total_cost, result.frontier_metric, {MetricKind::mean_wait}, {MetricKind::mean_in_system}};
  std::vector<KeyFigure> figures = key_figures_of(answer, metrics, result.scenario);
  if (result.saving && result.saving->low > 0 && !figures.empty()) {
    figures.insert(figures.begin() + 1,
                   key_figure("Saving against today", *result.saving, Dimension::cost_per_time, result.scenario));
  }
  return figures;
}

/// Says at which of the loads the answer would no longer do.
std::string load_sentence(const std::vector<Row>& rows, const Scenario& scenario) {
  std::vector<std::string> sentences;
  for (const auto& [status, outcome] : {std::pair{Status::infeasible, "breaks a constraint"},
                                        std::pair{Status::undecided, "cannot be shown to meet the constraints"},
                                        std::pair{Status::unstable, "is unstable"}}) {
    std::vector<std::string> changes;
    for (const Row& row : rows) {
      const double change = row.settings[0].value;
      if (row.status != status || change == 0) continue;
      changes.push_back(fmt::format("{:g}% {}", std::abs(change), change < 0 ? "fewer" : "more"));
    }
    if (changes.empty()) continue;
    sentences.push_back(fmt::format("With {} arrivals, this setting {}.",
                                    listed(Words(changes.begin(), changes.end()), "or"), outcome));
  }
  if (!sentences.empty()) return joined(sentences, " ");
  return fmt::format("This setting {} with 10% or 20% more or fewer arrivals.",
                     scenario.constraints.empty() ? "is stable" : "meets the constraints");
}

/// The row at the load that the risks name takes its status from that run, so that the page has one verdict.
std::vector<Row> rows_by_load(const OptimizeResult& result, std::vector<Row> rows) {
  for (Row& row : rows) {
    if (result.busier && std::abs(row.settings[0].value - 100 * result.busier->growth) < 1e-6) {
      row.status = result.busier->row.status;
    }
  }
  return rows;
}

}  // namespace

Report report_of(const OptimizeResult& result, const Surroundings& around) {
  const bool tunes_policy =
      std::ranges::any_of(result.ranges, [](const SearchedRange& range) { return range.path.starts_with("policy."); });
  const char* tuning = has_autoscaler(result.scenario.system) ? "Autoscaler tuning" : "Threshold tuning";
  Report report(tunes_policy ? tuning : "The cheapest setting", result);
  report.lead(recommendation(result), joined(cost_sentences(result), " "));
  if (const std::optional<Row>& answer = result.answer()) {
    const AnswerCharts charts(result, *answer);
    if (!has_change(result)) report.key_figures(answer_figures(result, *answer));
    report.verdict(constraint_list(*answer, result.scenario, result.answer_periods), risk_sentences(result),
                   change_table(result));
    add_periods(report.heading("By " + Units(result.scenario).period), result.answer_periods, result.scenario,
                has_change(result) ? std::span(result.baseline_periods) : std::span<const PeriodRow>());
    add_course(report.heading("Over time"), around, result.scenario, result.best ? "Recommended" : "Closest");
    report.heading("Why this setting");
    if (has_limit_on_each_period(result.scenario)) {
      report.paragraph(
          fmt::format("The charts from here on show all {0}s together. A limit on each {0} can fail "
                      "while such a figure is still inside it.",
                      Units(result.scenario).period));
    }
    if (!result.scenario.robust.empty()) {
      report.paragraph(
          "The charts leave out the variants in `robust`, under which a setting that looks cheaper here may fail.");
    }
    charts.add_map(report, around.grid);
    if (!around.grid.empty()) charts.add_frontier(report, false);
    for (const std::vector<Row>& curve : around.curves) charts.add_curves(report, curve);
    if (around.grid.empty()) charts.add_frontier(report, true);
    if (std::ranges::any_of(around.answer_by_load, [](const Row& row) { return !row.metrics.empty(); })) {
      report.heading("If the load is not as expected");
      report.paragraph(load_sentence(rows_by_load(result, around.answer_by_load), result.scenario));
      charts.add_load_charts(report, around);
    }
  }
  report.heading("The search");
  for (const std::string& sentence : search_sentences(result)) report.paragraph(sentence);
  if (result.method == Method::simulate) {
    report.paragraph(
        "Settings that were ruled out early ran less, and have wider intervals. The figures at the top and the curves "
        "come from further runs, so they differ a little from these.");
  }
  report.folded(
      fmt::format("The {} tried, feasible ones first", format_plural(std::ssize(result.candidates), "setting")),
      candidate_table(result));
  return report;
}

}  // namespace nstar::core
