// How do cost and waiting move around the answer of `optimize`?
#include <algorithm>
#include <cmath>
#include <set>

#include "fields/keys.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/validity.hpp"
#include "optimize/space/space.hpp"
#include "study/optimize.hpp"
#include "study/sweep.hpp"

namespace nstar::core {
namespace {

/// For each row. These only feed charts, and a grid has some ten times the rows of a curve.
constexpr Count curve_customers = 1'000'000;
constexpr Count grid_customers = 200'000;

/// The part of a range that is near the answer. Servers matter on the scale of their square root, and the other fields
/// on that of their own size.
std::pair<double, double> window_around(const SearchedRange& range, double answer) {
  if (std::isinf(answer) || (range.continuous && answer == 0)) return {range.min, range.max};
  const Field field = search::declaration_of(range.path);
  const double reach = field.tuning.effect == Effect::serves ? std::max(5.0, 2 * std::sqrt(answer))
                                                             : std::max(range.continuous ? 0.0 : 12.0, 2 * answer);
  return {std::max(range.min, answer - reach),
          field.role == Role::coin ? range.max : std::min(range.max, answer + reach)};
}

/// Every other step on either side of the answer, and all of a few. A field that the answer leaves unset is infinity.
Axis steps_around(const SearchedRange& range, double answer, std::size_t count) {
  std::set<double> values;
  if (std::isfinite(answer)) values.insert(answer);
  const auto size = std::ssize(range.steps);
  const auto wanted = static_cast<std::ptrdiff_t>(count / 2);
  const std::ptrdiff_t stride = size > wanted ? 2 : 1;
  const auto centre =
      std::isfinite(answer) ? std::ranges::lower_bound(range.steps, answer) - range.steps.begin() : size / 2;
  for (std::ptrdiff_t i = centre % stride; i < size; i += stride) {
    if (std::abs(i - centre) <= wanted) values.insert(range.steps[static_cast<std::size_t>(i)]);
  }
  return {{range.path}, mapped(values, [&](double value) { return Settings{{range.path, value}}; })};
}

/// At most about `count` round values near the answer, or of a search's own list; always with the answer.
Axis axis_around(const OptimizeResult& result, const SearchedRange& range, double answer, std::size_t count) {
  if (!range.steps.empty()) return steps_around(range, answer, count);
  std::set<double> values{answer};
  const auto field = std::ranges::find(result.scenario.search, range.path, &SearchField::path);
  if (field != result.scenario.search.end() && field->kind == SearchField::Kind::list) {
    for (std::size_t i = 0; i < field->values.size(); i += field->values.size() / (count + 1) + 1) {
      values.insert(field->values[i]);
    }
  } else if (const auto [low, high] = window_around(range, answer); low < high && high < infinity) {
    // The least step of 1, 2 or 5 times a power of ten that gives no more values than that.
    const double least = (high - low) / static_cast<double>(count);
    double step = std::pow(10.0, std::floor(std::log10(least)));
    for (const double factor : {2.0, 2.5, 2.0}) step *= step < least ? factor : 1;
    if (domain(result.scenario, range.path).quantity == Quantity::count) step = std::max(step, 1.0);
    const double first = std::ceil(low / step);
    for (int i = 0; clean_decimal((first + i) * step) <= high; ++i) values.insert(clean_decimal((first + i) * step));
  }
  return {{range.path}, mapped(values, [&](double value) { return Settings{{range.path, value}}; })};
}

std::vector<Row> short_sweep(Scenario scenario, const std::vector<Axis>& axes, Count customers,
                             const StudyOptions& options) {
  scenario.left_out.clear();
  scenario.run.customers = std::min(customers, scenario.run.customers.value_or(scenario.run.max_customers));
  try {
    return sweep(scenario, axes, {options.method, {}, false, options.resources}).rows;
  } catch (const NotSupported&) {
    return {};  // An exact solver for the answer need not cover its neighbours.
  }
}

std::vector<Row> rows_by_load(const Scenario& scenario, const StudyOptions& options) {
  const std::vector<double> changes{-20, -10, 0, 10, 20};
  Axis axis{{"arrivals.rate"}, {}};
  for (const double change : changes) {
    axis.points.push_back({{"arrivals.rate", arrival_rate(scenario.system.arrivals) * (1 + change / 100)}});
  }
  std::vector<Row> rows = short_sweep(scenario, {axis}, curve_customers, options);
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].settings.front().value = changes.at(i);
  return rows;
}

}  // namespace

Surroundings surroundings_of(const OptimizeResult& result, const StudyOptions& options) {
  constexpr std::size_t most_curves = 4;
  const std::optional<Row>& answer = result.answer();
  if (!answer || result.interrupted) return {};
  const Scenario chosen = with(result.scenario, answer->settings);
  const auto axis_of = [&](const SearchedRange& range, std::size_t count) {
    const auto found = std::ranges::find(answer->settings, range.path, &Setting::path);
    return axis_around(result, range, found != answer->settings.end() ? found->value : infinity, count);
  };
  std::vector<SearchedRange> ranges = result.ranges;
  std::erase_if(ranges, [&](const SearchedRange& range) {
    return range.min == range.max || (has_autoscaler(chosen.system) && is_idle_field(chosen.system, range.path));
  });
  std::stable_partition(ranges.begin(), ranges.end(), [](const SearchedRange& range) {
    const Field field = search::declaration_of(range.path);
    return field.feature == Feature::bilevel && field.role == Role::threshold;
  });
  ranges.resize(std::min(ranges.size(), most_curves));

  Surroundings surroundings;
  for (const SearchedRange& range : ranges) {
    surroundings.curves.push_back(short_sweep(chosen, {axis_of(range, 25)}, curve_customers, options));
  }
  if (ranges.size() > 1) {
    surroundings.grid = short_sweep(chosen, {axis_of(ranges[0], 16), axis_of(ranges[1], 16)}, grid_customers, options);
  }
  surroundings.answer_by_load = rows_by_load(chosen, options);
  surroundings.answer_by_time = stretches_of(chosen, options);
  if (result.baseline && result.baseline->status != Status::invalid && result.scenario.system != chosen.system) {
    surroundings.today_by_load = rows_by_load(result.scenario, options);
    surroundings.today_by_time = stretches_of(result.scenario, options);
  }
  return surroundings;
}

}  // namespace nstar::core
