#include "synthetic_oracle.hpp"

#include <bit>
#include <numbers>
#include <stdexcept>

namespace nstar::core::testing {
namespace {

/// SplitMix64's finaliser.
std::uint64_t hashed(std::uint64_t key, std::uint64_t more) {
  std::uint64_t x = key + 0x9e3779b97f4a7c15ULL * (more + 1);
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31U);
}

double normal(std::uint64_t key) {
  const auto uniform = [&](std::uint64_t which) {
    return std::ldexp(static_cast<double>(hashed(key, which) >> 11U) + 1, -53);
  };
  return std::sqrt(-2 * std::log(uniform(0))) * std::cos(2 * std::numbers::pi * uniform(1));
}

class SyntheticExperiment final : public Experiment {
 public:
  SyntheticExperiment(SyntheticOracle& oracle, Request request) : oracle_(oracle), request_(std::move(request)) {}

  CandidateId add(const System& system) override {
    Candidate& candidate = candidates_.emplace_back();
    candidate.fault = find_overload(system);
    if (!candidate.fault) candidate.truth = oracle_.formula(system);
    for (const auto& [kind, value] : candidate.truth) {
      candidate.key = hashed(candidate.key, std::bit_cast<std::uint64_t>(value));
    }
    return candidates_.size() - 1;
  }

  void run(std::span<const CandidateId> candidates, Count customers) override {
    for (const CandidateId id : candidates) {
      while (!finished(id) && reached(id) < customers) step(candidates_[id]);
    }
  }

  [[nodiscard]] bool finished(CandidateId id) const override {
    const Count most = oracle_.noise == 0 ? 1 : oracle_.run.customers.value_or(oracle_.run.max_customers);
    return fault(id) || reached(id) >= most || oracle_.interrupted();
  }
  [[nodiscard]] Count reached(CandidateId id) const override { return candidates_[id].reached; }
  [[nodiscard]] std::optional<Fault> fault(CandidateId id) const override { return candidates_[id].fault; }

  [[nodiscard]] std::optional<Measured> measure(CandidateId id, const Metric& metric, Slice /*slice*/) const override {
    if (std::ranges::count(request_.metrics, metric) == 0) throw std::logic_error("not requested: " + name(metric));
    const Candidate& candidate = candidates_[id];
    if (candidate.reached == 0) return {};
    if (metric.kind != MetricKind::wait_percentile && metric.kind != MetricKind::wait_at_most) {
      return noisy(candidate, metric.kind);
    }
    const auto wait = noisy(candidate, MetricKind::mean_wait);
    if (!wait) return {};
    if (metric.kind == MetricKind::wait_percentile) return -std::log1p(-metric.parameter / 100) * *wait;
    const double ratio = metric.parameter / wait->value;
    return 1 - std::exp(-ratio) * (1 + ratio * (*wait / wait->value - 1));
  }

  [[nodiscard]] Distributions distributions(CandidateId /*id*/, Slice /*slice*/) const override { return {}; }
  [[nodiscard]] std::vector<std::string> warnings(CandidateId /*id*/) const override { return {}; }

 private:
  struct Candidate {
    Truth truth;
    std::optional<Fault> fault;
    std::uint64_t key = 1;
    Count reached = 0;
    /// One Brownian motion a group for the waits, and one for all else.
    std::array<std::array<double, group_count>, 2> sums{};
    std::array<Measured, 2> factors;
  };

  void step(Candidate& candidate) {
    const Count more = std::max<Count>(candidate.reached, 65'536);
    const std::uint64_t stream =
        hashed(hashed(oracle_.run.seed, request_.phase), static_cast<std::uint64_t>(candidate.reached));
    const double spread = oracle_.noise * std::sqrt(static_cast<double>(more) * group_count);
    candidate.reached += more;
    oracle_.customers_by_phase[request_.phase] += more;
    for (std::size_t source = 0; source < 2; ++source) {
      std::array<double, group_count> means{};
      for (std::size_t g = 0; g < group_count; ++g) {
        const std::uint64_t key = hashed(stream, source * group_count + g);
        double& sum = candidate.sums.at(source).at(g);
        sum += spread * (normal(key) + oracle_.own_share * normal(hashed(key, candidate.key)));
        means.at(g) = 1 + sum / static_cast<double>(candidate.reached);
      }
      candidate.factors.at(source) = mean_of_groups(means);
    }
  }

  [[nodiscard]] std::optional<Measured> noisy(const Candidate& candidate, MetricKind kind) const {
    const auto found = candidate.truth.find(kind);
    if (found == candidate.truth.end()) return {};
    if (kind != MetricKind::mean_wait) return found->second * candidate.factors[1];
    const double bias = request_.phase == search_phase ? oracle_.wait_bias_in_search : 0;
    return found->second * (1 + bias) * candidate.factors[0];
  }

  SyntheticOracle& oracle_;
  Request request_;
  std::vector<Candidate> candidates_;
};

}  // namespace

std::unique_ptr<Experiment> SyntheticOracle::start(Request request) {
  return std::make_unique<SyntheticExperiment>(*this, std::move(request));
}

Count SyntheticOracle::customers() const {
  Count total = 0;
  for (const auto& [phase, count] : customers_by_phase) total += count;
  return total;
}

Choice choose_with(SyntheticOracle& oracle, const Scenario& scenario) {
  std::vector<Metric> metrics{{MetricKind::cost_rate}, {MetricKind::mean_wait}};
  for (const Constraint& constraint : scenario.constraints) metrics.push_back(constraint.metric);
  return choose(oracle, scenario, metrics);
}

double best_value(const Choice& choice, std::string_view path) {
  if (!choice.findings.best) throw std::logic_error("no best setting");
  for (const Setting& setting : choice.findings.best->settings) {
    if (setting.path == path) return setting.value;
  }
  throw std::logic_error("not searched");
}

}  // namespace nstar::core::testing
