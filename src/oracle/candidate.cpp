#include "oracle/candidate.hpp"

#include <set>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/capacity.hpp"
#include "model/days.hpp"
#include "model/periods.hpp"
#include "oracle/faults.hpp"
#include "oracle/rare/unseen.hpp"
#include "oracle/solved_profile.hpp"
#include "oracle/traps.hpp"
#include "simulate/events/engine.hpp"

namespace nstar::core {
namespace {

/// The mean number of customers in a piece of a run that cannot be cut.
double customers_in_unit(const System& system, const Request& request) {
  double customers = customers_in_pass(system);
  if (request.transient) {
    const double arrivals = customer_rate(system) * request.transient->times.back();
    customers = (is_finite_run(system) ? std::fmin(arrivals, customers) : arrivals) +
                static_cast<double>(request.transient->initial);
  }
  return std::max(customers, 1.0);
}

std::size_t intervals_tallied(const System& system, const Request& request) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  return profile != nullptr && request.by_interval ? profile->rates.size() : 0;
}

bool asks_for(const Request& request, MetricInfo::Needs needs) {
  return std::ranges::any_of(request.metrics, [&](const Metric& metric) { return info(metric.kind).needs == needs; });
}

double quick_abandon_of(const Request& request, MetricKind kind) {
  double time = 0;
  for (const Metric& metric : request.metrics) time = std::max(time, metric.kind == kind ? metric.quick_abandon : 0);
  return time;
}

double within_of(const Request& request, MetricKind kind) {
  const auto found = std::ranges::find(request.metrics, kind, &Metric::kind);
  return found != request.metrics.end() ? found->parameter : infinity;
}

/// What the metrics of one class need, or with no name those of all customers.
Recording recording_of(Request request, const std::string& customer_class, const WaitLimits& wait_limits) {
  using enum MetricKind;
  std::erase_if(request.metrics,
                [&](const Metric& metric) { return !same_key(metric.customer_class, customer_class); });
  double within = within_of(request, service_level);
  if (within == infinity && wait_limits.contains(customer_class)) within = wait_limits.at(customer_class);
  return {.waits = asks_for(request, MetricInfo::Needs::waits),
          .sojourns = asks_for(request, MetricInfo::Needs::sojourns),
          .by_interval = request.by_interval,
          .within = within,
          .attempt_within = within_of(request, attempt_service_level),
          .transient = request.transient,
          .quick_abandon = quick_abandon_of(request, service_level),
          .quick_abandoned_attempt = quick_abandon_of(request, attempt_service_level),
          .customer_class = customer_class};
}

/// The engine stops a run that simulates too many retries. This also counts those that it skips.
bool retries_too_often(const GroupTallies& groups) {
  double excess = 0;
  for (const Tally& group : groups) excess += group[Sum::retries] - limits::retries_per_customer * group[Sum::arrivals];
  return excess > 0;
}

double total_in(const GroupTallies& groups, Sum sum) {
  double total = 0;
  for (const Tally& group : groups) total += group[sum];
  return total;
}

class PathWatcher : public Watcher {
 public:
  void passes(double duration, const PathPoint& state) override {
    if (duration > 0) path.push_back({time_, state.present, state.busy, state.not_off});
    time_ += duration;
  }

  std::vector<PathPoint> path;

 private:
  double time_ = 0;
};

/// The start of one replication, long enough to show about six cycles, and short enough to draw.
std::vector<PathPoint> sample_path(const Prepared& prepared, const Settling& settling, StreamKey key) {
  PathWatcher watcher;
  const double customers = settling.overrun < infinity ? std::clamp(6 * settling.overrun, 40.0, 600.0) : 600;
  run_events(prepared, {}, {key, {.length = static_cast<Count>(customers)}}, &watcher);
  watcher.path.resize(std::min<std::size_t>(watcher.path.size(), 2000));
  return watcher.path;
}

}  // namespace

Recording recording_for(const Request& request, const WaitLimits& wait_limits) {
  Recording all = recording_of(request, "", wait_limits);
  all.shapes = request.distributions;
  all.waits = all.waits || request.distributions;
  std::set<std::string> names;
  for (const Metric& metric : request.metrics) names.insert(metric.customer_class);
  names.erase("");
  for (const std::string& name : names) all.classes.push_back(recording_of(request, name, wait_limits));
  return all;
}

Candidate::Candidate(const System& system, const Request& request, const Recording& recording,
                     const RunSettings& settings, SamplerCache& samplers)
    : prepared(flattened(system), samplers),
      waves(settings, customers_in_unit(system, request), shortest_replication(prepared),
            request.screens && periods_of(system) == nullptr && !Traits(system).deterministic),
      fault(request.transient ? std::nullopt : find_overload(system)),
      system_(system),
      request_(request),
      recording_(recording),
      confidence_(settings.confidence),
      traits_(system),
      repeats_runs_(is_finite_run(system) || request.transient),
      slices_(intervals_tallied(system, request)),
      shapes_(request.distributions && has_controls() ? group_count : 1) {
  if (repeats_runs_) settling.emplace();
  if (slots_are_servers(system)) traits_.counted_per_server = static_cast<double>(system.concurrency);
  if (!fault && std::ranges::all_of(request.metrics, all_engines_measure, &Metric::kind))
    engine = fastest_engine(prepared, recording);
  needs_lane_detail = std::ranges::any_of(
      request.metrics, [&](const Metric& metric) { return !needs_only_totals(system, metric.kind); });
  if (request_.transient) {
    // Heavy tails make no mean infinite within a finite time.
    traits_.wait_tail_index = infinity;
    for (Traits::OfClass& own : traits_.classes) own.wait_tail_index = infinity;
    // The classes of those who are present at the start are drawn.
    if (system.classes.size() > 1 && request.transient->initial > 0) traits_.deterministic = false;
    // The state at each time is tallied as if it lasted one unit of time, so one more customer would add 1.
    traits_.typical_wait = 1;
  } else if (request.distributions && std::holds_alternative<MarkovRenewal>(system.arrivals)) {
    by_state_spread_.emplace(prepared.system);
  }
  if (request.transient) return;
  if (!fault && std::ranges::count(request.metrics, MetricKind::loss_probability, &Metric::kind) > 0)
    rare_losses_ = RareLosses::of(prepared);
  if (counts_late_waits(system)) {
    traits_.late_after = recording.within;
    for (std::size_t k = 0; k < system.classes.size(); ++k)
      traits_.classes[k].late_after = recording.of_class(system.classes[k].name).within;
  }
  if (periods_of(system) == nullptr) return;
  periods_.emplace(system_, traits_);
  if (has_few_periods(system)) resamples_ = StreamKey(settings.seed).child(-2).child(request.resampling);
}

void Candidate::merge(std::size_t group, const Outcome& outcome) {
  ending_ = std::max(ending_, outcome.ending);
  if (!fault) fault = fault_of(outcome.ending, prepared.system);
  replications_ += runs_once() && !resamples_ ? group_count : 1;
  groups_[group] += outcome.whole;
  slices_.add(group, outcome.slices);
  if (periods_) periods_->add(group, outcome.periods);
  if (periods_ && !outcome.resampled_periods.empty()) periods_->add_resample(outcome.resampled_periods);
  if (!fault && replications_ % group_count == 0 && retries_too_often(groups_)) {
    fault = fault_of(Ending::too_many_retries, prepared.system);
  }
  shapes_[group % shapes_.size()] += outcome.shapes;
  add_to(slice_shapes_, outcome.slice_shapes);
  if (by_state_spread_) by_state_spread_->add(group, outcome.shapes);
  unseen_.reset();
  days_.clear();
  weights_.clear();
}

bool Candidate::has_recorded(const Metric& metric) const {
  if (is_service_level(metric.kind)) {
    const Recording own = recording_.of_class(metric.customer_class);
    const bool is_plain = metric.kind == MetricKind::service_level;
    if (metric.parameter != (is_plain ? own.within : own.attempt_within)) return false;
    if (metric.quick_abandon > 0 &&
        metric.quick_abandon != (is_plain ? own.quick_abandon : own.quick_abandoned_attempt))
      return false;
  }
  if (engine == Engine::events) return true;
  return all_engines_measure(metric.kind) &&
         (engine != Engine::lanes || needs_lane_detail || needs_only_totals(prepared.system, metric.kind));
}

const UnseenTallies& Candidate::unseen() const {
  if (!unseen_) {
    unseen_ = traits_.deterministic || !settling
                  ? UnseenTallies{}
                  : unseen_tallies(prepared, *settling, recording_, groups_, confidence_);
  }
  return *unseen_;
}

bool Candidate::has_controls() const {
  const bool has_own = request_.controls_intervals && std::holds_alternative<ProfileControls>(prepared.controls);
  return !request_.transient && (has_own || std::holds_alternative<SteadyControls>(prepared.controls));
}

const GroupWeights& Candidate::weights_of(const GroupTallies& groups, Slice slice, bool is_wanted) const {
  static const GroupWeights even;
  if (!is_wanted || !has_controls() || replications_ < group_count) return even;
  if (const auto known = weights_.find(slice); known != weights_.end()) return known->second;
  const auto is_seen = [&](const Sampler& time) { return has_seen_tail(time, total_in(groups, Sum::arrivals)); };
  if (!is_seen(prepared.recipe.gaps.front()) || !is_seen(prepared.recipe.services.front())) return weights_[slice];
  std::array<ControlSums, group_count> controls{};
  std::ranges::transform(groups, controls.begin(), [&](const Tally& group) { return controls_in(group, system_); });
  return weights_.try_emplace(slice, controls).first->second;
}

const GroupTallies* Candidate::tallies_of(std::size_t slice) const {
  if (slice < slices_.size()) return &slices_.at(slice);
  const auto* profile = std::get_if<Profile>(&system_.arrivals);
  if (profile == nullptr || !request_.by_interval) return nullptr;
  if (days_.empty()) {
    for (const IntervalRange& day : days_of(*profile)) {
      GroupTallies& whole = days_.emplace_back();
      for (std::size_t i = day.first; i < day.end; ++i) {
        for (std::size_t group = 0; group < group_count && !is_closed(*profile, i); ++group)
          whole[group] += slices_.at(i)[group];
      }
    }
  }
  return slice - slices_.size() < days_.size() ? &days_[slice - slices_.size()] : nullptr;
}

std::optional<Measured> Candidate::measure(const Metric& metric, Slice slice, bool uses_controls) const {
  // An interruption can leave the first wave incomplete.
  if (fault || replications_ < fewest_replications_ || (request_.transient && !(slice && info(metric.kind).is_state)))
    return {};
  if (!has_recorded(metric)) return {};
  if (!slice)
    return derive(metric, filled(groups_), system_, traits_, unseen(), weights_of(groups_, {}, uses_controls));
  const GroupTallies* sliced = tallies_of(*slice);
  if (sliced == nullptr || info(metric.kind).over == MetricInfo::Over::cycles) return {};
  // An interval's share of the unseen events is its share of the arrivals. The times of a transient run share them
  // equally, but an early one gets less, as no queue has had long to grow.
  const Sum weight = request_.transient ? Sum::time : Sum::arrivals;
  const GroupTallies& groups = *sliced;
  double part = total_in(groups, weight) / total_in(groups_, weight);
  Traits traits = traits_;
  if (const auto& transient = request_.transient) {
    part *= transient->times[*slice] / transient->times.back();
    traits.deterministic = traits.deterministic || transient->times[*slice] == 0;
  }
  UnseenTallies share = unseen();
  for (std::optional<Tally>& added : share) {
    if (added) *added *= part;
  }
  return derive(metric, filled(groups), system_, traits, share, weights_of(groups, slice, uses_controls));
}

Distributions Candidate::distributions(Slice slice, StreamKey path_key) const {
  if (fault || replications_ < group_count) return {};
  if (slice) return *slice < slice_shapes_.size() ? to_distributions(slice_shapes_[*slice], {}) : Distributions{};
  const GroupWeights& weights = weights_of(groups_, {}, true);
  Shapes shapes;
  for (std::size_t group = 0; group < shapes_.size(); ++group) shapes += Shapes(shapes_[group]) *= weights[group];
  Distributions result = to_distributions(shapes, pooled(groups_, &Tally::waits, {}, weights));
  if (!has_cycles(filled(groups_))) result.cycle = result.busy_period = result.idle_period = std::nullopt;
  const System& system = prepared.system;
  if (result.by_state && by_state_spread_) by_state_spread_->complete(*result.by_state, shapes, confidence_);
  if (!repeats_runs_ && !runs_in_passes(system) && settling) {
    result.sample_path = sample_path(prepared, *settling, path_key);
    for (PathPoint& point : result.sample_path) point.not_off /= traits_.counted_per_server;
  }
  return result;
}

std::vector<std::string> Candidate::warnings() const {
  std::vector<std::string> result = request_.transient ? std::vector<std::string>{} : tail_warnings(traits_);
  if ((settling && !settling->is_certain) || ending_ == Ending::cycle_cut_short) {
    result.emplace_back(
        "The system settles so slowly that the runs may not have reached its steady state: the true queue may be "
        "longer than the intervals say.");
  }
  if (has_autoscaler(prepared.system) && !request_.transient) {
    Tally seen;
    for (const Tally& group : groups_) seen += group;
    std::ranges::move(trap_warnings(prepared.system, seen), std::back_inserter(result));
  }
  if (settling && settling->count_may_stick) {
    result.emplace_back(
        "The autoscaler can hold more than one count of replicas at this load, and seldom leaves the one that it has "
        "reached. These figures are for the counts that it reaches from an empty start; after other traffic it may "
        "keep another.");
  }
  if (!request_.transient && can_collapse(system_)) {
    result.emplace_back(
        "A full server gets less done than one with fewer customers, and full servers cannot keep up with this load. "
        "One crowd may then overload the system for long, which these runs may not have seen; lower concurrency.");
  }
  const double work = total_in(groups_, Sum::sojourn) - total_in(groups_, Sum::wait);
  const double after_hours = work > 0 ? 1 - total_in(groups_, Sum::busy_area) / work : 0;
  if (std::holds_alternative<Profile>(prepared.system.arrivals) && !request_.transient) {
    if (auto warning = after_hours_warning(after_hours)) result.push_back(std::move(*warning));
  }
  if (periods_ && std::holds_alternative<Trace>(prepared.system.arrivals) && after_hours > much_of_the_work) {
    result.push_back(
        fmt::format("{:.0f}% of the work is done after the last period ends, where no cost or other average over "
                    "time counts it; the servers do not keep up with this log",
                    100 * after_hours));
  }
  for (const Metric& metric : request_.metrics) {
    const bool is_headline = metric.kind == MetricKind::mean_in_system || metric.kind == MetricKind::mean_wait ||
                             metric.kind == MetricKind::sd_wait || metric.kind == MetricKind::cost_rate;
    const auto measured = is_headline ? measure(metric, {}) : std::nullopt;
    auto warning = measured ? unseen_warning(metric, *measured, system_) : std::nullopt;
    if (!warning) continue;
    result.push_back(std::move(*warning));
    break;
  }
  return result;
}

}  // namespace nstar::core
