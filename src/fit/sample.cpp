#include "fit/sample.hpp"

#include <algorithm>
#include <cmath>

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_01.hpp>

namespace nstar::core::fitting {
namespace {

/// Times below this share of the mean are only known to be small: clocks and doubles keep no more.
constexpr double finest_share = 1e-6;

/// To a thousandth of the step, which allows for the rounding in differences of large timestamps.
bool all_multiples(std::span<const double> times, double step) {
  return std::all_of(times.begin(), times.end(),
                     [&](double time) { return std::abs(time / step - std::rint(time / step)) < 1e-3; });
}

/// The shortest positive time, or a power of ten below it.
double find_tick(std::span<const double> times, double finest) {
  double shortest = infinity;
  for (const double time : times) shortest = time > finest ? std::min(shortest, time) : shortest;
  if (shortest == infinity) return 0;
  if (all_multiples(times, shortest)) return shortest;
  for (int power = static_cast<int>(std::floor(std::log10(shortest) + 1e-3)); std::pow(10.0, power) > finest; --power) {
    if (all_multiples(times, std::pow(10.0, power))) return std::pow(10.0, power);
  }
  return 0;
}

Summary summarise(std::span<const double> times) {
  expects(!times.empty(), "at least one time");
  const auto size = static_cast<double>(times.size());
  Summary summary{times.size(), sum_of(times) / size};
  double squares = 0;
  for (const double time : times) squares += (time - summary.mean) * (time - summary.mean);
  summary.cv = summary.mean > 0 ? std::sqrt(squares / size) / summary.mean : 0;
  summary.zero_share = static_cast<double>(std::count(times.begin(), times.end(), 0.0)) / size;
  summary.tick = find_tick(times, finest_share * summary.mean);
  const auto [least, most] = std::minmax_element(times.begin(), times.end());
  // A constant time that is many ticks long may be logged as either of two neighbouring ticks. With no tick, a
  // range of 1e-4 of the mean is too little to matter to a queue.
  const double rounding = *least > 20 * summary.tick ? 1.5 * summary.tick : 0;
  summary.constant = *most - *least <= std::max(rounding, 1e-4 * summary.mean);
  return summary;
}

/// Whole runs keep the order that a hidden state shows in. They could fall in step with a daily cycle, so of several
/// places to start this takes the one whose mean is nearest to the log's.
std::vector<double> evenly_spaced_runs(std::span<const double> times, double mean) {
  if (times.size() <= most_fitted) return {times.begin(), times.end()};
  constexpr std::size_t run = 1000;  // long enough that the joins between runs hardly count
  constexpr std::size_t starts = 32;
  const std::size_t stride = times.size() / (most_fitted / run);
  const auto miss = [&](const std::vector<double>& kept) { return std::abs(sum_of(kept) / most_fitted - mean); };
  std::vector<double> best;
  for (std::size_t start = 0; start < starts; ++start) {
    std::vector<double> kept;
    for (std::size_t i = 0; i < most_fitted / run; ++i) {
      const auto part = times.subspan(i * stride + start * (stride - run) / starts, run);
      kept.insert(kept.end(), part.begin(), part.end());
    }
    if (best.empty() || miss(kept) < miss(best)) best = std::move(kept);
  }
  return best;
}

/// Given their number, Poisson arrivals are uniform over a tick, so for them this undoes the rounding exactly.
std::vector<double> spread_over_ticks(std::span<const double> gaps, double tick) {
  boost::random::mt19937_64 engine;
  boost::random::uniform_01<double> uniform;
  std::vector<double> times{uniform(engine)};
  times.reserve(gaps.size() + 1);
  double ticks = 0;
  for (const double gap : gaps) {
    ticks += std::rint(gap / tick);
    times.push_back(ticks + uniform(engine));
  }
  std::sort(times.begin(), times.end());
  // A log covers only part of its first and last ticks, whose arrivals would seem sparse.
  const auto is_outer = [&](double time) { return time < 1 || time >= ticks; };
  if (2 * std::count_if(times.begin(), times.end(), is_outer) + 10 < std::ssize(times)) std::erase_if(times, is_outer);
  for (std::size_t i = 1; i < times.size(); ++i) times[i - 1] = tick * (times[i] - times[i - 1]);
  times.pop_back();
  return times;
}

/// Quantiles resolve the body, and a geometric series both tails. No inner edge is below `floor`; with a tick, each
/// lies halfway between two multiples of it. More cells would give a closer fit, and cost more at each step of a
/// search. Edges within 1e-7 of each other count as one: rounding would swamp the probability of the cell between them.
std::vector<double> choose_edges(std::vector<double> times, double floor, double tick) {
  constexpr std::size_t quantiles = 100;
  constexpr double ratio = 1.25;
  std::sort(times.begin(), times.end());
  const double low = times.front() <= floor ? 0 : std::max(0.0, times.front() - tick / 2);
  const double high = std::max(times.back() + tick / 2, 2 * floor);
  std::vector<double> inner;
  for (std::size_t i = 1; i < quantiles; ++i) inner.push_back(times[i * times.size() / quantiles]);
  for (int i = 0; floor * std::pow(ratio, i) < high; ++i) inner.push_back(floor * std::pow(ratio, i));
  std::sort(inner.begin(), inner.end());
  std::vector<double> edges{low};
  for (double edge : inner) {
    if (tick > 0) edge = (std::rint(edge / tick) + 0.5) * tick;
    if (edge >= floor && edge > edges.back() * (1 + 1e-7) && edge < high * (1 - 1e-7)) edges.push_back(edge);
  }
  edges.push_back(high);
  return edges;
}

Sample grouped(const Summary& summary, std::span<const double> all_times, double floor, double tick) {
  const std::vector<double> times = evenly_spaced_runs(all_times, summary.mean);
  Sample sample{summary, {choose_edges(times, std::max(floor, finest_share * summary.mean), tick), {}, {}}, {}};
  auto& [edges, weights, centres] = sample.cells;
  weights.resize(edges.size() - 1);
  centres.resize(weights.size());
  for (const double time : times) {
    const auto cell = std::lower_bound(edges.begin() + 1, edges.end() - 1, time) - (edges.begin() + 1);
    sample.sequence.push_back(static_cast<std::uint16_t>(cell));
    weights[cell] += 1;
    centres[cell] += time;
  }
  for (std::size_t i = 0; i < centres.size(); ++i) {
    centres[i] = centres[i] > 0 ? centres[i] / weights[i] : (edges[i] + edges[i + 1]) / 2;
  }
  return sample;
}

}  // namespace

Sample sample_of_durations(std::span<const double> times) {
  const Summary summary = summarise(times);
  if (summary.constant) return {summary, {}, {}};
  return grouped(summary, times, 0, summary.tick);
}

Sample sample_of_gaps(std::span<const double> gaps) {
  const Summary summary = summarise(gaps);
  if (summary.constant) return {summary, {}, {}};
  if (summary.zero_share == 0 || summary.tick == 0) return grouped(summary, gaps, 0, summary.tick);
  // Spreading invents the gaps of a few ticks, so they share one cell unless they are most of what there is.
  return grouped(summary, spread_over_ticks(gaps, summary.tick), std::min(4 * summary.tick, summary.mean / 5), 0);
}

Column exponential_draws(double mean, std::size_t count, std::uint64_t seed) {
  boost::random::mt19937_64 engine(seed);
  boost::random::exponential_distribution<double> exponential(1 / mean);
  std::vector<double> draws(count);
  for (double& draw : draws) draw = exponential(engine);
  return std::make_shared<const std::vector<double>>(std::move(draws));
}

std::vector<double> shares_above(std::span<const double> weights) {
  const double all = sum_of(weights);
  std::vector<double> shares(weights.size() + 1);
  for (std::size_t i = weights.size(); i-- > 0;) shares[i] = shares[i + 1] + weights[i] / all;
  return shares;
}

}  // namespace nstar::core::fitting
