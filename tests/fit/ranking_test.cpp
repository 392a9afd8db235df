#include "fit/ranking.hpp"

#include <array>

#include "generated.hpp"
#include "model/load.hpp"
#include "model/validity.hpp"
#include "support/catch.hpp"

namespace nstar::core::test {
namespace {

using namespace fitting;

constexpr std::size_t rows = 10'000;

template <class Family>
Family best_as(const Ranking& ranking) {
  INFO("the best is " << type_of(ranking.fits.front()));
  const auto* renewal = std::get_if<Renewal>(&ranking.fits.front().model);
  REQUIRE((renewal != nullptr && std::holds_alternative<Family>(renewal->gap)));
  CHECK_FALSE(fits_poorly(ranking));
  return std::get<Family>(renewal->gap);
}

/// Within four standard errors. `spread` is the estimator's sd for one row, from Fisher's information.
void check_recovered(double estimate, double truth, double spread, double size = rows) {
  CAPTURE(estimate, truth);
  CHECK(std::abs(estimate - truth) < 4 * spread / std::sqrt(size));
}

TEST_CASE("each family wins on its own times, and its parameters come back") {
  SECTION("exponential") { check_recovered(best_as<Exponential>(rank_gaps(exponential_times(rows, 3))).mean, 3, 3); }
  SECTION("gamma") {
    const auto gamma = best_as<Gamma>(rank_gaps(drawn(rows, std::gamma_distribution<>(0.4, 5))));
    check_recovered(gamma.shape, 0.4, 0.46);
    check_recovered(gamma.scale, 5, 9.8);
  }
  SECTION("weibull") {
    const auto weibull = best_as<Weibull>(rank_durations(drawn(rows, std::weibull_distribution<>(2.5, 40))));
    check_recovered(weibull.shape, 2.5, 0.78 * 2.5);
    check_recovered(weibull.scale, 40, 1.05 * 40 / 2.5);
  }
  SECTION("lognormal") {
    const auto lognormal = best_as<Lognormal>(rank_durations(drawn(rows, std::lognormal_distribution<>(-7, 0.8))));
    check_recovered(lognormal.mu, -7, 0.9);
    check_recovered(lognormal.sigma, 0.8, 0.8 / std::sqrt(2));
  }
  SECTION("hyperexponential") {
    const auto mixture = best_as<Hyperexponential>(rank_durations(drawn(rows, [](auto& engine) {
      return std::exponential_distribution<>(unit_draw(engine) < 0.8 ? 1 : 0.05)(engine);
    })));
    const std::size_t fast = mixture.means[0] < mixture.means[1] ? 0 : 1;
    check_recovered(mixture.probabilities[fast], 0.8, 0.55);
    check_recovered(mixture.means[fast], 1, 1.5);
    check_recovered(mixture.means[1 - fast], 20, 55);
  }
  SECTION("uniform") {
    const auto uniform = best_as<Uniform>(rank_durations(drawn(rows, std::uniform_real_distribution<>(2, 5))));
    check_recovered(uniform.min, 2, 0.5);
    check_recovered(uniform.max, 5, 1.25);
  }
  SECTION("triangular") {
    const std::array corners{1.0, 2.0, 6.0};
    const std::array heights{0.0, 1.0, 0.0};
    const auto triangular = best_as<Triangular>(rank_durations(
        drawn(rows, std::piecewise_linear_distribution<>(corners.begin(), corners.end(), heights.begin()))));
    check_recovered(triangular.min, 1, 1);
    check_recovered(triangular.mode, 2, 2.5);
    check_recovered(triangular.max, 6, 3);
  }
  SECTION("pareto") {
    const auto pareto = best_as<Pareto>(
        rank_durations(drawn(rows, [](auto& engine) { return 3 * std::pow(1 - unit_draw(engine), -1 / 2.5); })));
    check_recovered(pareto.shape, 2.5, 3.4);
    check_recovered(pareto.min, 3, 0.1);
  }
  SECTION("erlang, which a gamma includes and so always matches") {
    const Ranking ranking = rank_durations(drawn(rows, std::gamma_distribution<>(4, 0.5)));
    const auto erlang = std::ranges::find(ranking.fits, "erlang", type_of);
    REQUIRE(erlang - ranking.fits.begin() < 2);
    CHECK(std::get<Erlang>(std::get<Renewal>(erlang->model).gap).k == 4);
    CHECK(erlang->bic - ranking.fits.front().bic < 16);
  }
  SECTION("deterministic, also on a clock that rounds it") {
    CHECK(best_as<Deterministic>(rank_durations(Times(50, 0.25))).value == 0.25);
    CHECK(std::abs(best_as<Deterministic>(rank_gaps(on_whole_clock(Times(500, 33.4)))).value - 33.4) < 0.01);
  }
}

TEST_CASE("a two-state Markov-renewal process comes back") {
  constexpr double size = 20'000;
  const Ranking ranking = rank_gaps(bursty_gaps(static_cast<std::size_t>(size)));
  CHECK(ranking.correlation.significant);
  const auto& chain = std::get<MarkovRenewal>(ranking.fits.front().model);
  REQUIRE(chain.gaps.size() == 2);
  // Four fifths of the gaps are in bursts. Hiding the states widens each error by less than half.
  check_recovered(chain.transitions[0][1], 0.05, 1.5 * std::sqrt(0.05 * 0.95), 0.8 * size);
  check_recovered(chain.transitions[1][0], 0.2, 1.5 * std::sqrt(0.2 * 0.8), 0.2 * size);
  check_recovered(std::get<Exponential>(chain.gaps[0]).mean, 0.1, 1.5 * 0.1, 0.8 * size);
  check_recovered(std::get<Exponential>(chain.gaps[1]).mean, 2, 1.5 * 2, 0.2 * size);
}

TEST_CASE("states that alternate are found though the gaps are not bursty") {
  const Ranking ranking = rank_gaps(drawn(2000, [slow = false](auto& engine) mutable {
    slow = !slow;
    return std::gamma_distribution<>(9, slow ? 1 : 0.25)(engine);
  }));
  CHECK(ranking.correlation.next < -0.5);
  const auto& chain = std::get<MarkovRenewal>(ranking.fits.front().model);
  REQUIRE(chain.gaps.size() == 2);
  CHECK(chain.transitions[0][1] > 0.99);
  check_recovered(std::sqrt(squared_cv(chain.gaps[1])), 1.0 / 3, 0.25, 1000);
}

TEST_CASE("Poisson arrivals stay Poisson on a coarse clock") {
  const double mean_gap = GENERATE(0.05, 1.0, 8.0);
  const Ranking ranking = rank_gaps(on_whole_clock(exponential_times(rows, mean_gap)));
  CHECK(ranking.summary.zero_share > 0.05);
  check_recovered(best_as<Exponential>(ranking).mean, mean_gap, mean_gap);
}

TEST_CASE("a long, fast Poisson log stays Poisson though it starts late in a tick") {
  Times gaps = exponential_times(3 * most_fitted, 0.01);
  gaps.insert(gaps.begin(), 0.95);
  gaps = on_whole_clock(gaps);
  check_recovered(best_as<Exponential>(rank_gaps(gaps)).mean, 0.01, 0.01, 3 * most_fitted);
}

TEST_CASE("the part of a long log that is fitted does not fall in step with its cycle") {
  Times times = exponential_times(4 * most_fitted, 1);
  for (std::size_t i = 0; i < times.size(); ++i) times[i] *= i % 4000 < 2000 ? 1 : 3;
  CHECK(rank_durations(times).fits.front().distance < 0.02);
}

TEST_CASE("rounded service times, some of them 0, give the family behind them") {
  Times times = drawn(rows, std::gamma_distribution<>(1.5, 2));
  for (double& time : times) time = std::round(time);
  const Ranking ranking = rank_durations(times);
  CHECK(ranking.summary.zero_share > 0.05);
  check_recovered(best_as<Gamma>(ranking).shape, 1.5, 2.5);
}

TEST_CASE("times that no family has are called a poor fit") {
  CHECK(fits_poorly(rank_durations(
      drawn(2000, [](auto& engine) { return (unit_draw(engine) < 0.5 ? 1 : 10) + unit_draw(engine); }))));
}

TEST_CASE("a family that misses the tail is scored as it is printed") {
  // Left free, a lognormal would fit the body and have a third of the mean.
  const Ranking ranking = rank_durations(drawn(rows, [](auto& engine) {
    return std::lognormal_distribution<>(unit_draw(engine) < 0.99 ? 0 : 5.5, 0.5)(engine);
  }));
  const Fit& lognormal = *std::ranges::find(ranking.fits, "lognormal", type_of);
  double likelihood = 0;
  for (std::size_t i = 1; i < ranking.edges.size(); ++i) {
    const double count = rows * (ranking.above[i - 1] - ranking.above[i]);
    likelihood += count * std::log(lognormal.above[i - 1] - lognormal.above[i]);
  }
  CHECK(std::abs(likelihood / lognormal.log_likelihood - 1) < 0.01);
}

TEST_CASE("a long log is fitted in part, and keeps the mean of the whole") {
  Times times = exponential_times(4 * most_fitted, 1);
  times[1500] = 2000;
  const Ranking ranking = rank_durations(times);
  CHECK(ranking.fitted == most_fitted);
  CHECK(std::abs(best_as<Exponential>(ranking).mean / average(times) - 1) < 1e-3);
}

TEST_CASE("every candidate is valid and has the log's mean, however few or odd the times") {
  const Times times =
      GENERATE(Times{1}, Times{0, 1}, Times{1, 2}, Times{0, 0, 0, 5}, Times{1e-9, 1, 1e9}, Times{3e-12, 1e-12, 7e-12},
               Times{1e15, 3e15, 2.2e15}, Times{1000.1, 1000.37, 1000.23}, Times{0, 0, 0.1234567, 0, 1.7654321});
  CAPTURE(times);
  for (const Ranking& ranking : {rank_gaps(times), rank_durations(times)}) {
    REQUIRE_FALSE(ranking.fits.empty());
    CHECK(std::ranges::is_sorted(ranking.fits, {}, &Fit::bic));
    for (const Fit& fit : ranking.fits) {
      CAPTURE(type_of(fit));
      CHECK_FALSE(find_invalid(fit.model));
      CHECK(std::isfinite(fit.bic + fit.distance));
      CHECK(std::abs(arrival_rate(fit.model) * average(times) - 1) < 2e-3);
    }
  }
}

TEST_CASE("service times that no family fits are not given a Pareto tail for their sharp lower edge") {
  Times times;
  for (int i = 0; i < 1500; ++i) times.push_back(i % 3 == 0 ? 4 + 0.003 * (i % 500) : 12 + 0.01 * i);
  const Ranking ranking = rank_durations(times);
  CHECK(fits_poorly(ranking));
  CHECK(ranking.fits.front().distance <= 1.5 * std::ranges::min(ranking.fits, {}, &Fit::distance).distance);
  CHECK(type_of(ranking.fits.front()) != "pareto");
}

TEST_CASE("a changing rate is told from a steady one and from short bursts") {
  constexpr double day = 1440;
  CHECK_FALSE(find_rate_change(exponential_times(rows, 1), day));
  CHECK_FALSE(find_rate_change(bursty_gaps(rows), day));

  const auto step = find_rate_change(varying_gaps(rows, [](double time) { return time < 2000 ? 1 : 2; }), {});
  REQUIRE(step);
  CHECK_FALSE(step->daily);
  CHECK(std::abs(step->highest / step->lowest - 2) < 0.4);

  // Each eighth of this log holds whole days, so only the hours show it.
  const auto cycle =
      find_rate_change(varying_gaps(23'040, [](double time) { return std::fmod(time, day) < 720 ? 0.5 : 1.5; }), day);
  REQUIRE(cycle);
  CHECK(cycle->daily);
}

}  // namespace
}  // namespace nstar::core::test
