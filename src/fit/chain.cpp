#include <algorithm>
#include <cmath>
#include <numeric>

#include "fit/likelihood.hpp"

namespace nstar::core::fitting {
namespace {

using Matrix = std::vector<std::vector<double>>;

/// The expected counts, given the gaps.
struct Counts {
  Matrix moves;
  Matrix cells;  // [state][cell]
};

/// Every count starts above 0, which keeps the chain irreducible and leaves no state without data.
Counts empty_counts(std::size_t states, std::size_t cells) {
  return {Matrix(states, std::vector<double>(states, 1e-2)), Matrix(states, std::vector<double>(cells, 1e-12))};
}

/// The state of each cell, by k-means on the logarithms of the gaps. It is only a start, so five rounds will do. The
/// first centres reach further up than down, as long gaps are few but take much of the time.
std::vector<std::size_t> cluster(const Cells& cells, std::size_t states) {
  const std::size_t size = cells.centres.size();
  const std::vector<double> above = shares_above(cells.weights);
  const auto log_quantile = [&](double share) {
    const auto edge = std::find_if(above.begin() + 1, above.end() - 1, [&](double a) { return a <= 1 - share; });
    return std::log(cells.centres[edge - above.begin() - 1]);
  };
  std::vector<double> centres(states);
  for (std::size_t k = 0; k < states; ++k) {
    centres[k] = std::lerp(log_quantile(0.05), log_quantile(0.995), (k + 0.5) / static_cast<double>(states));
  }
  std::vector<std::size_t> state_of(size);
  for (int round = 0; round < 5; ++round) {
    std::vector<double> sums(states);
    std::vector<double> weights(states);
    for (std::size_t i = 0; i < size; ++i) {
      const double x = std::log(cells.centres[i]);
      const auto nearer = [&](double a, double b) { return std::abs(a - x) < std::abs(b - x); };
      state_of[i] = std::min_element(centres.begin(), centres.end(), nearer) - centres.begin();
      sums[state_of[i]] += cells.weights[i] * x;
      weights[state_of[i]] += cells.weights[i];
    }
    for (std::size_t k = 0; k < states; ++k) centres[k] = weights[k] > 0 ? sums[k] / weights[k] : centres[k];
  }
  return state_of;
}

Counts first_counts(const Sample& sample, std::size_t states) {
  const std::vector<std::size_t> state_of = cluster(sample.cells, states);
  Counts counts = empty_counts(states, state_of.size());
  for (std::size_t t = 0; t < sample.sequence.size(); ++t) {
    const std::size_t state = state_of[sample.sequence[t]];
    counts.cells[state][sample.sequence[t]] += 1;
    if (t > 0) counts.moves[state_of[sample.sequence[t - 1]]][state] += 1;
  }
  return counts;
}

class ChainSearch {
 public:
  ChainSearch(const Sample& sample, std::size_t states)
      : sample_(sample), states_(states), counts_(first_counts(sample, states)), gaps_(states) {}

  /// Gives each state the family with the best BIC on its share of the gaps.
  void choose_families(std::initializer_list<Family> families) {
    for (std::size_t k = 0; k < states_; ++k) {
      const Cells cells = cells_of(k);
      double best = infinity;
      for (const Family family : families) {
        const auto fit = fit_family(family, cells);
        if (!fit || score(fit->log_likelihood, fit->parameters) >= best) continue;
        best = score(fit->log_likelihood, fit->parameters);
        gaps_[k] = *fit;
      }
    }
  }

  /// Rounds of expectation and maximisation, until the log-likelihood gains too little to matter to the BIC.
  void iterate(int most_rounds, const std::function<bool()>& stop) {
    constexpr double negligible_gain = 0.02;
    double before = -infinity;
    for (int round = 1;; ++round) {
      transitions_ = counts_.moves;
      for (auto& row : transitions_) normalise(row);
      update_counts();
      if (round == most_rounds || log_likelihood_ - before < negligible_gain || (stop && stop())) return;
      before = log_likelihood_;
      for (std::size_t k = 0; k < states_; ++k) gaps_[k] = improved(gaps_[k], cells_of(k));
    }
  }

  [[nodiscard]] double score() const { return score(log_likelihood_, parameters()); }

  [[nodiscard]] ChainFit result() const {
    std::vector<std::size_t> order(states_);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return mean(gaps_[a].distribution) < mean(gaps_[b].distribution);
    });
    ChainFit fit{{}, parameters(), log_likelihood_};
    for (const std::size_t from : order) {
      fit.chain.gaps.push_back(gaps_[from].distribution);
      auto& row = fit.chain.transitions.emplace_back();
      for (const std::size_t to : order) row.push_back(transitions_[from][to]);
    }
    return fit;
  }

 private:
  [[nodiscard]] double score(double likelihood, int count) const {
    return bic(likelihood, count, static_cast<double>(sample_.sequence.size()));
  }

  [[nodiscard]] int parameters() const {
    int count = static_cast<int>(states_ * (states_ - 1));
    for (const FamilyFit& gap : gaps_) count += gap.parameters;
    return count;
  }

  [[nodiscard]] Cells cells_of(std::size_t state) const {
    return {sample_.cells.edges, counts_.cells[state], sample_.cells.centres};
  }

  /// Fills filtered_[t * states + k] with P(state k at t | gaps up to t), and scales_[t] with P(gap t | earlier gaps).
  void forward(const Matrix& chances) {
    const auto& sequence = sample_.sequence;
    filtered_.resize(sequence.size() * states_);
    scales_.resize(sequence.size());
    log_likelihood_ = 0;
    for (std::size_t t = 0; t < sequence.size(); ++t) {
      const std::span<double> now(&filtered_[t * states_], states_);
      for (std::size_t to = 0; to < states_; ++to) {
        double prior = t == 0 ? 1 / static_cast<double>(states_) : 0;
        for (std::size_t from = 0; t > 0 && from < states_; ++from) {
          prior += filtered_[(t - 1) * states_ + from] * transitions_[from][to];
        }
        now[to] = prior * chances[to][sequence[t]];
      }
      scales_[t] = normalise(now);
      log_likelihood_ += std::log(scales_[t]);
    }
  }

  /// The expectation step: the forward-backward algorithm gives the counts that the present chain expects.
  void update_counts() {
    Matrix chances;
    for (const FamilyFit& gap : gaps_) chances.push_back(cell_probabilities(gap.distribution, sample_.cells.edges));
    forward(chances);
    counts_ = empty_counts(states_, sample_.cells.weights.size());
    std::vector<double> later(states_, 1);  // P(later gaps | state), on the scale of scales_
    std::vector<double> from_here(states_);
    for (std::size_t t = sample_.sequence.size(); t-- > 0;) {
      const std::size_t cell = sample_.sequence[t];
      for (std::size_t k = 0; k < states_; ++k) {
        counts_.cells[k][cell] += filtered_[t * states_ + k] * later[k];
        from_here[k] = chances[k][cell] * later[k] / scales_[t];
      }
      for (std::size_t from = 0; t > 0 && from < states_; ++from) {
        later[from] = 0;
        for (std::size_t to = 0; to < states_; ++to) {
          const double onward = transitions_[from][to] * from_here[to];
          later[from] += onward;
          counts_.moves[from][to] += filtered_[(t - 1) * states_ + from] * onward;
        }
      }
    }
    close_the_circle(later);
  }

  /// Counts a move from the last state back to the first. Each state is then left as often as it is entered, so its
  /// long-run share is its share of the log: otherwise a state that the log ends in could keep the chain for ever.
  void close_the_circle(const std::vector<double>& later_from_first) {
    const std::span<const double> last = std::span(filtered_).last(states_);
    for (std::size_t from = 0; from < states_; ++from) {
      for (std::size_t to = 0; to < states_; ++to) {
        counts_.moves[from][to] += last[from] * filtered_[to] * later_from_first[to];
      }
    }
  }

  const Sample& sample_;
  std::size_t states_;
  Counts counts_;
  std::vector<FamilyFit> gaps_;
  Matrix transitions_;
  std::vector<double> filtered_;
  std::vector<double> scales_;
  double log_likelihood_ = 0;
};

}  // namespace

ChainFit fit_chain(const Sample& sample, std::size_t states, const std::function<bool()>& stop) {
  // More rounds give a closer fit and take longer. Those of the exponential chain are the cheapest.
  constexpr int exponential_rounds = 200;
  constexpr int weibull_rounds = 25;
  constexpr int mixed_rounds = 40;
  ChainSearch plain(sample, states);
  plain.choose_families({Family::exponential});
  plain.iterate(exponential_rounds, stop);

  // States that overlap are found from the exponential chain, and narrow ones from the clusters.
  ChainSearch narrow(sample, states);
  narrow.choose_families({Family::weibull});
  narrow.iterate(weibull_rounds, stop);
  ChainSearch shaped = narrow.score() < plain.score() ? narrow : plain;
  for (int round = 0; round < 2; ++round) {
    shaped.choose_families({Family::exponential, Family::gamma, Family::weibull, Family::lognormal});
    shaped.iterate(mixed_rounds, stop);
  }
  return (shaped.score() < plain.score() ? shaped : plain).result();
}

}  // namespace nstar::core::fitting
