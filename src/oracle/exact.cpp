#include "oracle/exact.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "exact/solve.hpp"
#include "model/load.hpp"
#include "model/rota.hpp"
#include "oracle/gaussian_limit.hpp"
#include "oracle/solved_profile.hpp"

namespace nstar::core {
namespace {

[[noreturn]] void refuse_to_solve(const std::string& path, const std::string& obstacle) {
  throw NotSupported(path, fmt::format("no exact solver applies: {}; use --method simulate", obstacle));
}

[[noreturn]] void refuse_limit_on(const Metric& metric) {
  throw NotSupported("constraints",
                     fmt::format("the exact solver for this system cannot give {}{}; drop the constraint "
                                 "on it, or use --method simulate",
                                 name(metric), metric.quick_abandon > 0 ? " without quick abandons" : ""));
}

exact::Wanted wanted_for(const System& system, std::span<const Metric> metrics, bool distributions) {
  const auto needs_waits = [&](const Metric& metric) { return exact::needs_waits(system, metric.kind); };
  return {distributions || std::ranges::any_of(metrics, needs_waits), distributions};
}

class ExactOracle final : public Oracle {
 public:
  ExactOracle(std::vector<Metric> required, Resources resources, double operations,
              exact::CarryOver carry_over = exact::CarryOver::kept)
      : required_(std::move(required)),
        resources_(std::move(resources)),
        operations_(operations),
        carry_over_(carry_over) {}

  std::unique_ptr<Experiment> start(Request request) override;
  [[nodiscard]] bool is_exact() const override { return true; }
  [[nodiscard]] bool carries_over() const override { return carry_over_ == exact::CarryOver::kept; }
  [[nodiscard]] Count customers() const override { return 0; }
  [[nodiscard]] bool interrupted() const override { return interrupted_; }

  [[nodiscard]] bool is_required(const Metric& metric) const { return std::ranges::count(required_, metric) > 0; }
  [[nodiscard]] exact::CarryOver carry_over() const { return carry_over_; }
  [[nodiscard]] exact::Effort effort() const { return exact::Effort(operations_); }
  bool should_stop() {
    return interrupted_ = interrupted_ || (resources_.stop_requested && resources_.stop_requested());
  }

  /// What all its experiments have solved of profiles.
  exact::SpellMemory spells;

 private:
  std::vector<Metric> required_;
  Resources resources_;
  double operations_;
  exact::CarryOver carry_over_;
  bool interrupted_ = false;
};

class ExactExperiment final : public Experiment {
 public:
  ExactExperiment(ExactOracle& oracle, Request request) : oracle_(oracle), request_(std::move(request)) {}

  CandidateId add(const System& given) override {
    const System system = request_.transient ? given : in_long_run(given);
    const auto overload = request_.transient ? std::nullopt : find_overload(system);
    if (const auto obstacle = overload ? std::nullopt : find_obstacle(system)) {
      refuse_to_solve(obstacle->path, obstacle->message);
    }
    entries_.push_back({system, overload, {}, {}});
    return entries_.size() - 1;
  }

  void run(std::span<const CandidateId> candidates, Count /*customers*/) override {
    for (const CandidateId candidate : candidates) {
      if (!finished(candidate) && !oracle_.should_stop()) solve(entries_[candidate]);
    }
  }

  [[nodiscard]] bool finished(CandidateId candidate) const override {
    const Entry& entry = entries_[candidate];
    return entry.fault || !entry.answers.empty() || entry.profile || oracle_.interrupted();
  }
  [[nodiscard]] Count reached(CandidateId candidate) const override { return finished(candidate) ? 1 : 0; }
  [[nodiscard]] std::optional<Fault> fault(CandidateId candidate) const override { return entries_[candidate].fault; }

  [[nodiscard]] std::optional<Measured> measure(CandidateId candidate, const Metric& metric,
                                                Slice slice) const override {
    if (const Entry& entry = entries_[candidate]; entry.profile) {
      // A percentile takes a dozen passes through the profile, so it is given only for a limit.
      if (is_percentile(metric.kind) && !oracle_.is_required(metric)) return {};
      return unless_too_large(entry.system, [&] { return entry.profile->measure(metric, slice); });
    }
    const Answer* found = answer(candidate, slice);
    if (found == nullptr || !found->values.contains(metric)) return {};
    return found->values.at(metric);
  }

  [[nodiscard]] Distributions distributions(CandidateId candidate, Slice slice) const override {
    const Answer* found = answer(candidate, slice);
    return found != nullptr ? found->distributions : Distributions{};
  }

  [[nodiscard]] std::vector<std::string> warnings(CandidateId candidate) const override {
    const Entry& entry = entries_[candidate];
    if (!entry.profile) return {};
    return unless_too_large(entry.system, [&] { return entry.profile->warnings(); });
  }

 private:
  struct Answer {
    std::map<Metric, double> values;
    Distributions distributions;
  };
  struct Entry {
    System system;
    std::optional<Fault> fault;
    /// One for the steady state, or one for each time of a transient request.
    std::vector<Answer> answers;
    /// In place of those.
    std::unique_ptr<SolvedProfile> profile;
  };

  [[nodiscard]] bool goes_by_interval(const System& system) const {
    return !request_.transient && std::holds_alternative<Profile>(system.arrivals);
  }

  [[nodiscard]] std::optional<Fault> find_obstacle(const System& system) const {
    if (goes_by_interval(system)) return exact::find_profile_obstacle(system, oracle_.carry_over());
    return request_.transient ? exact::find_transient_obstacle(system) : exact::find_obstacle(system);
  }

  [[nodiscard]] const Answer* answer(CandidateId candidate, Slice slice) const {
    const std::vector<Answer>& answers = entries_[candidate].answers;
    if (slice.has_value() != request_.transient.has_value() || slice.value_or(0) >= answers.size()) return nullptr;
    return &answers[slice.value_or(0)];
  }

  template <class Work>
  [[nodiscard]] std::invoke_result_t<Work> unless_too_large(const System& system, const Work& work) const {
    try {
      return work();
    } catch (const exact::TooLarge& error) {
      refuse_to_solve(request_.transient ? "transient" : "servers",
                      fmt::format("{} (load {:.6g}{})", error.what(), load(system),
                                  system.servers == unlimited ? "" : fmt::format(", servers {}", system.servers)));
    }
  }

  void solve(Entry& entry) const {
    const System& system = entry.system;
    if (goes_by_interval(system)) return solve_profile(entry);
    entry.answers = unless_too_large(system, [&] {
      const std::vector<exact::Solution> solutions =
          request_.transient
              ? exact::solve_transient(system, *request_.transient)
              : std::vector{exact::solve(system, wanted_for(system, request_.metrics, request_.distributions),
                                         oracle_.effort())};
      return mapped(solutions, [&](const exact::Solution& solution) { return read(solution, system); });
    });
  }

  void solve_profile(Entry& entry) const {
    for (const Metric& metric : request_.metrics) {
      if (oracle_.is_required(metric) && !exact::is_solved_by_interval(metric.kind)) refuse_limit_on(metric);
    }
    entry.profile = unless_too_large(entry.system, [&] {
      return std::make_unique<SolvedProfile>(entry.system, oracle_.carry_over(), request_.metrics, oracle_.spells,
                                             oracle_.effort());
    });
  }

  [[nodiscard]] Answer read(const exact::Solution& solution, const System& system) const {
    Answer result;
    for (const Metric& metric : request_.metrics) {
      const double value = exact::value_of(metric, solution, system);
      if (std::isfinite(value)) result.values[metric] = value;
      if (!std::isnan(value) || request_.transient || !oracle_.is_required(metric)) continue;
      refuse_limit_on(metric);
    }
    if (!request_.distributions) return result;
    result.distributions = exact::distributions_of(solution);
    if (auto& by_state = result.distributions.by_state) {
      if (auto limit = limit_covariance(system)) by_state->gaussian = BusyByState::Gaussian{std::move(*limit), {}};
    }
    return result;
  }

  ExactOracle& oracle_;
  Request request_;
  std::vector<Entry> entries_;
};

std::unique_ptr<Experiment> ExactOracle::start(Request request) {
  return std::make_unique<ExactExperiment>(*this, std::move(request));
}

}  // namespace

std::unique_ptr<Oracle> make_exact_oracle(std::vector<Metric> required, Resources resources) {
  return std::make_unique<ExactOracle>(std::move(required), std::move(resources), exact::Effort::full);
}

std::unique_ptr<Oracle> make_erlang_oracle(std::vector<Metric> required, Resources resources) {
  return std::make_unique<ExactOracle>(std::move(required), std::move(resources), exact::Effort::full,
                                       exact::CarryOver::ignored);
}

std::unique_ptr<Oracle> make_quick_exact_oracle(std::vector<Metric> required, Resources resources) {
  return std::make_unique<ExactOracle>(std::move(required), std::move(resources), exact::Effort::quick);
}

bool is_solved_in_profiles(MetricKind kind) { return exact::is_solved_by_interval(kind); }

// Each customer takes two ticks of the clock, and a tick goes through some tens of square roots of the load.
bool is_quick_to_solve(const System& system) {
  const auto& profile = std::get<Profile>(system.arrivals);
  const double load = std::ranges::max(profile.rates) * mean_service(system);
  return expected_arrivals(profile) * (100 + 40 * std::sqrt(load)) < 2 * exact::Effort::quick;
}

Metrics quick_exact_metrics(const System& system, std::span<const Metric> metrics) {
  if (exact_obstacle(system)) return {};
  Metrics result;
  try {
    const exact::Solution solution =
        exact::solve(system, wanted_for(system, metrics, false), exact::Effort(exact::Effort::quick));
    for (const Metric& metric : metrics) {
      const double value = applies(system, metric.kind) ? exact::value_of(metric, solution, system) : infinity;
      if (std::isfinite(value)) result[metric] = {value, value, value};
    }
  } catch (const exact::TooLarge&) {
    return {};
  }
  return result;
}

std::optional<std::string> exact_obstacle(const System& system) {
  if (find_overload(system)) return "the system is unstable";
  const auto obstacle = exact::find_obstacle(system);
  return obstacle ? std::optional(obstacle->message) : std::nullopt;
}

}  // namespace nstar::core
