#include "fit/patterns.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace nstar::core::fitting {
namespace {

// The values that a chi-square or an F with these degrees of freedom exceeds by chance once in a thousand times.
constexpr double chi_square_10 = 29.59;
constexpr double f_7_56 = 4.13;
constexpr double f_23_24 = 3.77;  // for two days; with more it errs on the quiet side

/// Arrivals after the last window are left out.
std::vector<double> rates_by_width(std::span<const double> gaps, double width, std::size_t windows) {
  std::vector<double> rates(windows);
  double time = 0;
  for (const double gap : gaps) {
    // Each arrival but the last is counted, so that the mean rate is 1 / mean gap.
    if (time / width < static_cast<double>(windows)) rates[static_cast<std::size_t>(time / width)] += 1 / width;
    time += gap;
  }
  return rates;
}

/// One-way analysis of variance: do the groups differ more than the windows within each do?
template <class GroupOf>
std::optional<RateChange> compare_groups(const std::vector<double>& rates, std::size_t groups, GroupOf group_of,
                                         double critical_f) {
  constexpr double notable_ratio = 1.25;  // a long log makes even a change too small to plan for significant
  const auto size = static_cast<double>(rates.size());
  const auto count = static_cast<double>(groups);
  std::vector<double> means(groups);
  for (std::size_t i = 0; i < rates.size(); ++i) means[group_of(i)] += rates[i] * count / size;
  const double overall = sum_of(means) / count;
  double between = 0;
  double within = 0;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    between += std::pow(means[group_of(i)] - overall, 2) / (count - 1);
    within += std::pow(rates[i] - means[group_of(i)], 2) / (size - count);
  }
  const auto [lowest, highest] = std::minmax_element(means.begin(), means.end());
  if (between <= critical_f * within || *highest < notable_ratio * *lowest) return {};
  return RateChange{*lowest, *highest};
}

std::optional<RateChange> find_daily_cycle(std::span<const double> gaps, double day) {
  constexpr double most_days = 4000;  // bounds the memory of the hourly windows
  const auto days = static_cast<std::size_t>(std::min(sum_of(gaps) / day, most_days));
  if (days < 2) return {};
  const auto hour_of = [](std::size_t window) { return window % 24; };
  auto change = compare_groups(rates_by_width(gaps, day / 24, 24 * days), 24, hour_of, f_23_24);
  if (change) change->daily = true;
  return change;
}

}  // namespace

Correlation serial_correlation(const Sample& sample) {
  constexpr std::size_t lags = 10;
  if (sample.sequence.size() <= 2 * lags) return {};
  const std::vector<double> above = shares_above(sample.cells.weights);
  std::vector<double> ranks;  // centred on 0
  ranks.reserve(sample.sequence.size());
  for (const std::size_t cell : sample.sequence) ranks.push_back(1 - above[cell] - above[cell + 1]);
  const auto products = [&](std::size_t lag) {
    return std::inner_product(ranks.begin() + static_cast<std::ptrdiff_t>(lag), ranks.end(), ranks.begin(), 0.0);
  };
  const double squares = products(0);
  if (squares < 1e-9) return {};  // all in one cell, but for rounding
  const auto size = static_cast<double>(ranks.size());
  double statistic = 0;
  for (std::size_t lag = 1; lag <= lags; ++lag) {
    statistic += size * (size + 2) * std::pow(products(lag) / squares, 2) / (size - static_cast<double>(lag));
  }
  return {products(1) / squares, statistic > chi_square_10};
}

std::vector<double> window_rates(std::span<const double> gaps, std::size_t windows) {
  // The margin keeps the last arrivals inside the last window.
  return rates_by_width(gaps, sum_of(gaps) * (1 + 1e-12) / static_cast<double>(windows), windows);
}

std::optional<RateChange> find_rate_change(std::span<const double> gaps, std::optional<double> day) {
  if (const auto daily = day ? find_daily_cycle(gaps, *day) : std::nullopt) return daily;
  const auto eighth_of = [](std::size_t window) { return window / 8; };
  return compare_groups(window_rates(gaps, 64), 8, eighth_of, f_7_56);
}

}  // namespace nstar::core::fitting
