#include "exact/rate_matrix.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/LU>

#include "exact/uniformised.hpp"

namespace nstar::core::exact {
namespace {

using Matrix = Eigen::MatrixXd;

constexpr double negligible = 1e-18;  // a hundredth of the rounding error in a sum of 1

double product_cost(const Matrix& matrix) { return 200 + 0.25 * std::pow(static_cast<double>(matrix.rows()), 3); }

// Each kind of expression takes Eigen seconds to compile, so all products and solutions go through these.
Matrix times(const Matrix& a, const Matrix& b) { return a * b; }
Matrix solved(const Matrix& matrix, const Matrix& right) { return matrix.partialPivLu().solve(right); }

/// Waits decay as exp(-theta t), and the queue as eta^n: eta = E exp(-theta gap) = 1 / E exp(theta S / c).
struct Decay {
  double theta;
  double eta;
};

/// Nullopt if the root lies too near the pole of the service's transform, as it does under a light load.
std::optional<Decay> find_decay(const Phases& service, const Distribution& gap, double servers, Effort& effort) {
  const double pole = servers * service.slowest();
  const Quadrature quadrature(gap, pole);
  const auto balance = [&](double log_theta) {
    const double theta = std::exp(log_theta);
    const auto [value, complement] = quadrature.transform(theta, effort);
    const double log_gap = value < 0.5 ? std::log(std::max(value, 1e-300)) : std::log1p(-complement);
    return (log_gap + service.log_generating(theta / servers)) / theta;
  };
  const double low = std::log(pole * 1e-12);
  const double high = std::log(pole) - 1e-6;
  if (balance(low) >= 0) throw TooLarge();
  if (balance(high) <= 0) return {};
  const double theta = std::exp(root(balance, low, high));
  return Decay{theta, std::exp(-service.log_generating(theta / servers))};
}

/// The sum of P(k ticks) step^k, in blocks that share their powers (Paterson and Stockmeyer). Sets the terms it took.
Matrix power_series(const Matrix& step, PoissonCounts& ticks, std::size_t& terms, Effort& effort) {
  const auto length = static_cast<std::size_t>(std::min(std::sqrt(2 * static_cast<double>(terms)), 64.0));
  effort.spend(static_cast<double>(length) * product_cost(step));
  std::vector<Matrix> powers{Matrix::Identity(step.rows(), step.rows())};
  while (powers.size() <= length) powers.push_back(times(powers.back(), step));
  Matrix sum = Matrix::Zero(step.rows(), step.rows());
  Matrix reached = powers[0];
  for (terms = length;; terms += length) {
    ticks.reach(terms, effort);
    effort.spend(2 * product_cost(step) + static_cast<double>(length) * (5 + 0.4 * static_cast<double>(step.size())));
    Matrix block = Matrix::Zero(step.rows(), step.rows());
    for (std::size_t k = 0; k < length; ++k) block += ticks.exactly(terms - length + k) * powers[k];
    sum += times(reached, block);
    reached = times(reached, powers[length]);
    if (reached.cwiseAbs().maxCoeff() * ticks.above(terms - 1) < negligible) return sum;
  }
}

/// The terms row * matrix^k * column, until they are negligible. Once the row keeps its direction they are geometric.
std::vector<double> decaying_terms(Matrix row, const Matrix& matrix, const Matrix& column, Effort& effort) {
  std::vector<double> terms;
  const double end = negligible * row.sum();
  while (row.sum() > end) {
    effort.spend(200 + static_cast<double>(matrix.size()));
    require_at_most(static_cast<double>(terms.size()));
    terms.push_back(times(row, column)(0, 0));
    Matrix next = times(row, matrix);
    const double ratio = next.sum() / row.sum();
    if (ratio < 1 && (next - ratio * row).cwiseAbs().sum() < 2e-15 * next.sum()) {
      const double count = std::log(end / row.sum()) / std::log(ratio);
      require_at_most(count);
      effort.spend(60 * count);
      for (auto left = static_cast<Count>(count); left > 0; --left) terms.push_back(terms.back() * ratio);
      break;
    }
    row = std::move(next);
  }
  return terms;
}

}  // namespace

struct RateMatrix::Matrices {
  std::size_t first = 0;
  double rate = 0;
  Matrix changes;     // I + D0 / rate
  Matrix departures;  // D1 / rate
  Matrix r;
  /// The time until the next arrival, weighted as T does.
  Matrix stay;

  [[nodiscard]] Matrix step() const { return changes + times(r, departures); }
  [[nodiscard]] Matrix ones() const { return Matrix::Ones(r.rows(), 1); }
  [[nodiscard]] Matrix last_of(const std::vector<double>& weights) const {
    return Eigen::Map<const Matrix>(weights.data() + first, 1, r.rows());
  }

  void read(const StateSpace& space) {
    const std::vector<double> leaving = space.between.totals();
    rate = Uniformised::clock_rate(leaving);
    const auto index = [&](std::size_t state) { return static_cast<Eigen::Index>(state - first); };
    r = changes = departures = Matrix::Zero(index(leaving.size()), index(leaving.size()));
    for (std::size_t state = first; state < leaving.size(); ++state) {
      changes(index(state), index(state)) = 1 - leaving[state] / rate;
      for (const auto& [to, weight] : space.between.from(state)) {
        if (to >= first) {
          changes(index(state), index(to)) += weight / rate;
          continue;
        }
        for (const auto& [next, share] : space.arrival.from(to)) {
          departures(index(state), index(next)) += weight * share / rate;
        }
      }
    }
  }

  /// The row u with u (D0 + eta D1) = -theta u and a sum of 1. It is the leading left eigenvector of R.
  [[nodiscard]] Matrix leading_row(const Decay& decay) const {
    Matrix equations = (changes + decay.eta * departures).transpose();
    equations.diagonal().array() -= 1 - decay.theta / rate;
    equations.row(0).setOnes();
    return solved(equations, Matrix::Identity(r.rows(), 1)).transpose();
  }

  // By itself the iteration slows as 1 / (1 - load). Holding the leading eigenpair at its known value removes that.
  void iterate(const std::optional<Decay>& decay, PoissonCounts& ticks, Effort& effort) {
    const Matrix u = decay ? leading_row(*decay) : Matrix();
    if (decay) r = decay->eta * times(ones(), u);
    std::size_t terms = 32;
    for (double change = infinity, before = infinity; change > 1e-15 && (change > 1e-13 || change < before);) {
      Matrix next = power_series(step(), ticks, terms, effort);
      if (decay) {
        const Matrix image = times(u, next);
        next += times(times(next, ones()), decay->eta * u - image) / image.sum();
      }
      before = change;
      change = (next - r).cwiseAbs().maxCoeff() / std::max(next.maxCoeff(), negligible);
      r = std::move(next);
    }
    r = r.cwiseMax(0.0);
  }

  void find_stay(PoissonCounts& ticks, Effort& effort) {
    const Matrix one_step = step();
    stay = Matrix::Zero(r.rows(), 1);
    Matrix reached = ones();
    for (std::size_t k = 0;; ++k) {
      ticks.reach(k, effort);
      effort.spend(100 + static_cast<double>(r.size()));
      if (reached.maxCoeff() * ticks.above(k) < negligible) return;
      stay += ticks.above(k) / rate * reached;
      reached = times(one_step, reached);
    }
  }
};

RateMatrix::RateMatrix(const StateSpace& space, const Phases& service, const Distribution& gap, Effort& effort)
    : matrices_(std::make_unique<Matrices>()) {
  const Count servers = space.states.back().station;
  const auto has_room = [&](Headcount at) { return at.station < servers; };
  matrices_->first = static_cast<std::size_t>(std::ranges::count_if(space.states, has_room));
  constexpr double least_products = 300;  // if even these are too many, it refuses before it allocates
  require_at_most(least_products * 0.25 * std::pow(space.states.size() - first(), 3), effort.left());
  matrices_->read(space);
  std::optional<Decay> decay = find_decay(service, gap, static_cast<double>(servers), effort);
  if (decay) require_at_most(std::log(negligible) / std::log(decay->eta));
  if (decay && decay->eta < 0.1) decay.reset();  // under so light a load the plain iteration is fast
  PoissonCounts ticks(gap, clock_rate());
  matrices_->iterate(decay, ticks, effort);
  matrices_->find_stay(ticks, effort);
}

RateMatrix::~RateMatrix() = default;

std::size_t RateMatrix::first() const { return matrices_->first; }
double RateMatrix::clock_rate() const { return matrices_->rate; }

Moves RateMatrix::folded(const Moves& between) const {
  const Matrix from_above = times(matrices_->r, matrices_->departures);
  Moves moves;
  for (std::size_t state = 0; state < between.states(); ++state) {
    for (const auto& [to, rate] : between.from(state)) moves.add(to, rate);
    for (Eigen::Index to = 0; state >= first() && to < from_above.cols(); ++to) {
      moves.add(first() + to, clock_rate() * from_above(static_cast<Eigen::Index>(state - first()), to));
    }
    moves.end_state();
  }
  return moves;
}

std::vector<double> RateMatrix::found(const std::vector<double>& left, Effort& effort) const {
  const Matrices& m = *matrices_;
  return decaying_terms(times(m.last_of(left), m.r), m.r, m.ones(), effort);
}

std::vector<double> RateMatrix::stays(const std::vector<double>& left, Effort& effort) const {
  const Matrices& m = *matrices_;
  return decaying_terms(m.last_of(left), m.r, m.stay, effort);
}

// P(wait > t) = x(c) R (I - R)^-1 exp(T t) 1.
std::vector<double> RateMatrix::waiting(const std::vector<double>& left, Effort& effort) const {
  const Matrices& m = *matrices_;
  const Matrix all_levels = solved(Matrix::Identity(m.r.rows(), m.r.rows()) - m.r, m.r);
  return decaying_terms(times(m.last_of(left), all_levels), m.step(), m.ones(), effort);
}

}  // namespace nstar::core::exact
