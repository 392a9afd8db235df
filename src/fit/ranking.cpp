#include "fit/ranking.hpp"

#include <algorithm>
#include <cmath>

#include "fit/likelihood.hpp"
#include "fit/tidy.hpp"
#include "model/load.hpp"
#include "model/validity.hpp"

namespace nstar::core::fitting {
namespace {

std::vector<double> marginal_above(const Arrivals& model, std::span<const double> edges) {
  const auto* chain = std::get_if<MarkovRenewal>(&model);
  if (chain == nullptr) return chances_above(std::get<Renewal>(model).gap, edges);
  const std::vector<double> shares = stationary_shares(*chain);
  std::vector<double> above(edges.size());
  for (std::size_t k = 0; k < shares.size(); ++k) {
    const std::vector<double> in_state = chances_above(chain->gaps[k], edges);
    for (std::size_t i = 0; i < above.size(); ++i) above[i] += shares[k] * in_state[i];
  }
  return above;
}

/// Puts the model in its place, unless a scenario could not hold it or it cannot have the log's mean. Returns its BIC.
double add_fit(Ranking& ranking, const Arrivals& model, int parameters, double likelihood) {
  const double score = bic(likelihood, parameters, static_cast<double>(ranking.fitted));
  Fit fit{tidied(model, ranking.summary.mean), parameters, likelihood, score, 0, {}};
  if (find_invalid(fit.model)) return score;
  constexpr double tolerated_load_error = 0.01;  // far more than rounding the parameters can cause
  if (std::abs(arrival_rate(fit.model) * ranking.summary.mean - 1) > tolerated_load_error) return score;
  fit.above = marginal_above(fit.model, ranking.edges);
  for (std::size_t i = 0; i < fit.above.size(); ++i) {
    fit.distance = std::max(fit.distance, std::abs(fit.above[i] - ranking.above[i]));
  }
  const auto worse =
      std::find_if(ranking.fits.begin(), ranking.fits.end(), [&](const Fit& f) { return f.bic > score; });
  ranking.fits.insert(worse, std::move(fit));
  return score;
}

Ranking rank_families(const Sample& sample) {
  const Summary& summary = sample.summary;
  if (summary.constant) {
    const Fit certain{tidied(Renewal{Deterministic{summary.mean}}, summary.mean), 1, 0, bic(0, 1, summary.size), 0, {}};
    return {summary, {}, summary.size, {}, {}, {certain}};
  }
  Ranking ranking{summary,
                  serial_correlation(sample),
                  sample.sequence.size(),
                  sample.cells.edges,
                  shares_above(sample.cells.weights),
                  {}};
  for (const Family family :
       {Family::exponential, Family::gamma, Family::weibull, Family::lognormal, Family::hyperexponential,
        Family::erlang, Family::uniform, Family::triangular, Family::pareto}) {
    if (const auto fit = fit_family(family, sample.cells)) {
      add_fit(ranking, Renewal{fit->distribution}, fit->parameters, fit->log_likelihood);
    }
  }
  return ranking;
}

}  // namespace

Ranking rank_durations(std::span<const double> times) {
  Ranking ranking = rank_families(sample_of_durations(times));
  // Where no family is right, the likeliest may owe its score to one sharp edge, and have a tail that the log lacks.
  if (fits_poorly(ranking)) {
    constexpr double far_worse = 1.5;  // among closer distances, the BIC still decides
    const double least = std::ranges::min(ranking.fits, {}, &Fit::distance).distance;
    std::stable_partition(ranking.fits.begin(), ranking.fits.end(),
                          [&](const Fit& fit) { return fit.distance <= far_worse * least; });
  }
  return ranking;
}

Ranking rank_gaps(std::span<const double> gaps, const std::function<bool()>& stop) {
  constexpr double bursty_cv = 1.2;           // clearly above the 1 of Poisson arrivals
  constexpr std::size_t most_states = 4;      // the parameters, and the time to fit them, grow as the square
  constexpr std::size_t gaps_per_state = 50;  // with fewer, a state would be fitted to noise
  const Sample sample = sample_of_gaps(gaps);
  Ranking ranking = rank_families(sample);
  if (sample.summary.constant || (sample.summary.cv < bursty_cv && !ranking.correlation.significant)) return ranking;
  double with_fewer = infinity;
  for (std::size_t states = 2; states <= std::min(most_states, ranking.fitted / gaps_per_state); ++states) {
    if (stop && stop()) break;
    const ChainFit fit = fit_chain(sample, states, stop);
    const double score = add_fit(ranking, fit.chain, fit.parameters, fit.log_likelihood);
    if (score >= with_fewer) break;
    with_fewer = score;
  }
  return ranking;
}

std::string_view type_of(const Fit& fit) {
  const auto* renewal = std::get_if<Renewal>(&fit.model);
  return renewal != nullptr ? type_name(renewal->gap) : "markov_renewal";
}

bool fits_poorly(const Ranking& ranking) {
  constexpr double notable = 0.05;  // a long log rejects every model, however close
  constexpr double kolmogorov_1_percent = 1.63;
  return ranking.fits.front().distance >
         std::max(notable, kolmogorov_1_percent / std::sqrt(static_cast<double>(ranking.fitted)));
}

}  // namespace nstar::core::fitting
