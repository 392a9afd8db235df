#include <algorithm>
#include <cmath>
#include <functional>

#include <nlopt.hpp>

#include "fit/likelihood.hpp"
#include "fit/tidy.hpp"

namespace nstar::core::fitting {
namespace {

using Point = std::vector<double>;

struct LoggedMoments {
  double mean = 0;
  double cv = 0;
  double log_mean = 0;
  double log_sd = 0;
};

LoggedMoments moments_of(const Cells& cells) {
  const double size = sum_of(cells.weights);
  const auto average = [&](auto function) {
    double sum = 0;
    for (std::size_t i = 0; i < cells.weights.size(); ++i) sum += cells.weights[i] * function(cells.centres[i]);
    return sum / size;
  };
  constexpr double narrowest = 1e-3;  // the search starts from the logarithm of a spread, which must be finite
  LoggedMoments m;
  m.mean = average([](double x) { return x; });
  m.cv = std::max(narrowest, std::sqrt(average([&](double x) { return std::pow(x / m.mean - 1, 2); })));
  m.log_mean = average([](double x) { return std::log(x); });
  m.log_sd = std::max(narrowest, std::sqrt(average([&](double x) { return std::pow(std::log(x) - m.log_mean, 2); })));
  return m;
}

double bounded_exp(double x, double low, double high) { return std::clamp(std::exp(x), low, high); }
/// Never quite 0 or 1, so that a mixture keeps both branches.
double logistic(double x) { return std::clamp(1 / (1 + std::exp(-x)), 1e-6, 1 - 1e-6); }

/// The member of the family at a point of the search. Coordinates are mostly logarithms, and are clamped so that every
/// point is valid. At one end, the bounds on a shape keep the cv within the limit of a scenario, or a Pareto's mean
/// finite. At the other they stop at a cv of 1e-3 or less, which is as good as constant. A time stays within a factor
/// of 100 of the log's range, beyond which the cells can hardly tell one from another.
Distribution member(Family family, const Point& x, const Cells& cells) {
  const double low = cells.edges.front();
  const double high = cells.edges.back();
  const auto time = [&](std::size_t i) { return bounded_exp(x[i], cells.edges[1] / 100, high * 100); };
  switch (family) {
    case Family::exponential:
      return Exponential{time(0)};
    case Family::gamma: {
      const double shape = bounded_exp(x[1], 2e-4, 1e6);
      return Gamma{shape, time(0) / shape};
    }
    case Family::weibull:
      return Weibull{bounded_exp(x[1], 0.13, 1e4), time(0)};
    case Family::lognormal:
      return Lognormal{std::log(time(0)), bounded_exp(x[1], 1e-4, 3)};
    case Family::hyperexponential:
      return Hyperexponential{{logistic(x[2]), 1 - logistic(x[2])}, {time(0), time(1)}};
    case Family::erlang:
      return Erlang{std::llround(bounded_exp(x[1], 1, 1e6)), time(0)};
    case Family::triangular: {
      const double min = std::max(0.0, low - (high - low) * std::abs(x[1]));
      const double max = high + (high - low) * std::abs(x[2]);
      return Triangular{min, std::clamp(std::exp(x[0]), min, max), max};
    }
    case Family::pareto:
      return Pareto{bounded_exp(x[0], 1.05, 1e4), low};
    case Family::uniform:
      break;
  }
  return Uniform{low, high};
}

/// Where the search starts, by the method of moments; nowhere if the family cannot give these times. Only a mixture has
/// more than one start, as its likelihood may have more than one peak.
std::vector<Point> starting_points(Family family, const Cells& cells) {
  const LoggedMoments m = moments_of(cells);
  const double centre = std::log(m.mean);
  switch (family) {
    case Family::exponential:
      return {{centre}};
    case Family::gamma:
    case Family::erlang:
      return {{centre, -2 * std::log(m.cv)}};
    case Family::weibull:  // log X has the sd 1.28 / shape, and its mean is 0.45 sd below log(scale)
      return {{m.log_mean + 0.45 * m.log_sd, std::log(1.28 / m.log_sd)}};
    case Family::lognormal:
      return {{m.log_mean, std::log(m.log_sd)}};
    case Family::hyperexponential:
      if (m.cv <= 1) return {};
      return {{m.log_mean, centre + 2 * std::log(m.cv), 2 * std::log(m.cv)}, {m.log_mean - m.log_sd, centre, -1}};
    case Family::triangular:
      return {{centre, 0.01, 0.01}};
    case Family::pareto:
      if (cells.edges.front() == 0) return {};
      return {{-std::log(std::max(1e-4, m.log_mean - std::log(cells.edges.front())))}};
    case Family::uniform:
      break;
  }
  return {Point{}};
}

/// The factor that brings a mean to within 3% of the times'. Left free, a family that misses the tail can be off in its
/// mean, and so in the load, by a factor of two.
double factor_towards(double fitted_mean, double logged_mean) {
  constexpr double slack = 1.03;
  return std::clamp(fitted_mean, logged_mean / slack, logged_mean * slack) / fitted_mean;
}

/// Nelder-Mead. It leaves `fit` at the best point seen, however the search ends.
void maximise_likelihood(FamilyFit& fit, const Cells& cells, double step, int evaluations) {
  const double logged_mean = moments_of(cells).mean;
  double highest = -infinity;
  std::function<double(const Point&)> score = [&](const Point& x) {
    Distribution distribution = member(fit.family, x, cells);
    const double factor = factor_towards(mean(distribution), logged_mean);
    distribution = with_mean_scaled(distribution, factor);
    const double likelihood = log_likelihood(distribution, cells);
    // Points whose means are out of bounds are scaled to the same member, and would tie. The penalty leads the search
    // back within the bounds.
    const double value = likelihood - std::pow(std::log(factor), 2);
    if (value > highest) fit = {fit.family, std::move(distribution), fit.parameters, likelihood, x};
    highest = std::max(highest, value);
    return value;
  };
  Point x = fit.point;
  score(x);
  if (x.empty()) return;
  nlopt::opt search(nlopt::LN_NELDERMEAD, static_cast<unsigned>(x.size()));
  search.set_max_objective(
      [](const Point& at, Point&, void* function) { return (*static_cast<decltype(score)*>(function))(at); }, &score);
  Point steps(x.size(), step);
  // The narrower the distribution, the less its centre can move before it misses the times.
  steps[0] *= std::clamp(std::sqrt(std::abs(squared_cv(fit.distribution))), 1e-3, 1.0);
  search.set_initial_step(steps);
  search.set_xtol_abs(1e-6);  // mostly of logarithms, so about six digits
  search.set_maxeval(evaluations);
  try {
    double best = 0;
    search.optimize(x, best);
  } catch (const std::runtime_error&) {
    return;  // rounding stopped it, and the best point stands
  }
}

}  // namespace

std::optional<FamilyFit> fit_family(Family family, const Cells& cells) {
  std::vector<Point> starts = starting_points(family, cells);
  if (family == Family::erlang) starts = {fit_family(Family::gamma, cells).value_or(FamilyFit{}).point};
  // These two take bounds straight from the data.
  const int bounds = family == Family::uniform ? 2 : static_cast<int>(family == Family::pareto);
  std::optional<FamilyFit> best;
  for (const Point& start : starts) {
    FamilyFit fit{family, {}, static_cast<int>(start.size()) + bounds, 0, start};
    // The start is rough, so the first steps are long. The cap on evaluations ends a search that does not settle.
    maximise_likelihood(fit, cells, 0.3, 200 * static_cast<int>(start.size()));
    if (!best || fit.log_likelihood > best->log_likelihood) best = fit;
  }
  if (best && family == Family::erlang && is_exponential(best->distribution)) return {};
  return best;
}

FamilyFit improved(const FamilyFit& fit, const Cells& cells) {
  FamilyFit next = fit;
  maximise_likelihood(next, cells, 0.03, 16 * fit.parameters);  // short, as the next round goes on from here
  return next;
}

}  // namespace nstar::core::fitting
