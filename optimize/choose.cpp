#include "optimize/choose.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "model/fields.hpp"
#include "model/validity.hpp"
#include "optimize/explain.hpp"
#include "optimize/mixture.hpp"
#include "optimize/ranges.hpp"

namespace nstar::core::search {
namespace {

constexpr int most_confirmations = 8;

enum class Confirmation { confirmed, refuted, undecided };

/// Whether the search should derive its points from N-policies. Every point then is a mixture, or none.
bool should_mix(const Scenario& scenario, const Space& space, const std::vector<Metric>& metrics) {
  const bool searches_the_coin =
      find_axis(space, "policy.p") || find_axis(space, "policy.N1") || find_axis(space, "policy.N2");
  if (!searches_the_coin || !std::ranges::all_of(metrics, can_mix)) return false;
  try {
    Point low;
    Point high;
    for (const Axis& axis : space) {
      low.push_back(axis.min);
      high.push_back(axis.max);
    }
    return is_mixture(with(scenario, settings_at(space, low)).system) &&
           is_mixture(with(scenario, settings_at(space, high)).system);
  } catch (const ScenarioError&) {
    return false;
  }
}

std::optional<Point> todays_point(const Scenario& scenario, const Space& space) {
  if (!scenario.left_out.empty()) return {};
  Point point;
  for (const Axis& axis : space) {
    const auto value = value_at(scenario, axis.path);
    if (!value) return {};
    point.push_back(*value);
  }
  return point;
}

/// Today's setting when it is no point of the space: a plain N in a search of bi-level policies, or the reverse.
Settings settings_outside_space(const Scenario& scenario, const Space& space) {
  std::vector<std::string> paths;
  for (const Axis& axis : space) paths.push_back(axis.path);
  for (const char* path : {"policy.N", "policy.p", "policy.N1", "policy.N2"}) {
    if (!find_axis(space, path)) paths.emplace_back(path);
  }
  Settings settings;
  for (const std::string& path : paths) {
    if (const auto value = value_at(scenario, path)) settings.push_back({path, *value});
  }
  return settings;
}

Request search_request(const Scenario& scenario, std::vector<Metric> metrics) {
  const auto add = [&](const std::vector<Metric>& more) { metrics.insert(metrics.end(), more.begin(), more.end()); };
  add(outlook_metrics());
  add(Criteria(scenario.constraints, scenario.run.precision).metrics());
  for (std::size_t k = 0; k < scenario.constraints.size(); ++k) {
    add(Criteria(relaxed(scenario.constraints, k), scenario.run.precision).metrics());
  }
  Request request;
  request.metrics = std::move(metrics);
  request.phase = search_phase;
  return request;
}

/// Where a continuous field is polished, the polishing and the race each take half of the tolerance.
RunSettings race_settings(RunSettings run, const Space& space, bool mixing) {
  if (!continuous_axes(space).empty() && !coin_axis(space, mixing)) run.tolerance /= 2;
  return run;
}

class Chooser {
 public:
  Chooser(Oracle& oracle, const Scenario& scenario, const std::vector<Metric>& row_metrics, const Space& space)
      : oracle_(oracle),
        scenario_(scenario),
        row_metrics_(row_metrics),
        criteria_(scenario.constraints, scenario.run.precision),
        mixing_(should_mix(scenario, space, search_request(scenario, row_metrics).metrics)),
        trial_(oracle, scenario, space, search_request(scenario, row_metrics), mixing_),
        race_(trial_, criteria_, race_settings(scenario.run, space, mixing_), last_level),
        search_(race_, space, mixing_) {}

  Choice choose() {
    const auto today = todays_point(scenario_, search_.space());
    search_.cover();
    if (today) search_.suggest(*today);
    select();
    const auto favourite = best_ ? best_ : nearest_miss();
    if (!favourite && !oracle_.interrupted()) throw ScenarioError(why_nothing_runs());
    // Out of customers, a setting that seems to meet the constraints is a better answer than none.
    if (const auto reading = favourite ? race_.read(*favourite) : std::nullopt) {
      // An estimate that lacks the rare events which could turn it is no sign of that.
      const auto seems_met = [](const Standing& limit) {
        const double unseen = unseen_allowance(limit.excess, 1);
        return limit.miss == 0 && (unseen == 0 || limit.excess.value + unseen <= 0);
      };
      if (!best_ && !decided_ && std::ranges::all_of(reading->limits, seems_met)) best_ = favourite;
    }

    const Outcome outcome{scenario_, row_metrics_, race_, search_.space(), mixing_, best_};
    Choice choice{{}, edge_warnings(outcome)};
    Findings& findings = choice.findings;
    if (favourite) (best_ ? findings.best : findings.closest) = row_of(outcome, *favourite);
    if (findings.best) findings.best->status = confirmed_ ? Status::feasible : Status::undecided;
    if (today) {
      findings.baseline = row_of(outcome, trial_.probe(*today));
    } else if (scenario_.left_out.empty()) {
      const Status status = find_invalid(scenario_.system) ? Status::invalid : Status::undecided;
      findings.baseline = Row{settings_outside_space(scenario_, search_.space()), status, {}};
    }
    list_candidates(outcome, findings);
    for (const Axis& axis : search_.space()) {
      findings.ranges.push_back(
          {axis.path, axis.min, axis.max, axis.continuous, axis.kind == SearchField::Kind::automatic});
    }
    judge_guarantee(choice);
    if (favourite) findings.constraints = report_constraints(outcome);
    update_slack(findings);
    return choice;
  }

 private:
  void select() {
    for (int attempt = 1;; ++attempt) {
      decided_ = search_.run();
      best_ = race_.leader();
      if (!best_) return;
      const Confirmation verdict = confirm(*best_, attempt);
      confirmed_ = verdict == Confirmation::confirmed;
      if (verdict != Confirmation::refuted || attempt == most_confirmations) {
        decided_ = decided_ && confirmed_;
        return;
      }
      search_.reject(*best_);
    }
  }

  /// The race chose the point for clearing its limits, so only fresh random numbers can vouch for that.
  Confirmation confirm(PointId id, int attempt) {
    const auto searched = race_.read(id);
    if (criteria_.size() == 0 || (searched && searched->exact)) return Confirmation::confirmed;
    Request request;
    request.metrics = criteria_.metrics();
    request.phase = confirmation_phase + static_cast<std::uint64_t>(attempt - 1);
    Trial fresh(oracle_, scenario_, search_.space(), std::move(request), false);
    const std::array ids{fresh.add(trial_.point(id))};
    const Rules rules = confirmation_rules(scenario_.run, criteria_.size(), attempt);
    for (Level level = 0; level <= last_level; ++level) {
      fresh.run(ids, level);
      if (oracle_.interrupted()) break;
      if (fresh.fault(ids[0])) return Confirmation::refuted;
      const auto reading = criteria_.read(fresh, ids[0]);
      if (reading && rules.clears(*reading)) return Confirmation::confirmed;
      if (reading && rules.dismisses(*reading)) return Confirmation::refuted;
      if (fresh.level(ids[0]) == last_level) break;
    }
    return Confirmation::undecided;
  }

  /// The race drops a setting as soon as it surely misses, so the nearest few run a little longer.
  std::optional<PointId> nearest_miss() {
    constexpr std::size_t contenders = 4;
    constexpr Level level = 2;
    std::vector<PointId> nearest = race_.ranking();
    nearest.resize(std::min(nearest.size(), contenders));
    trial_.run(nearest, level);
    for (const PointId id : race_.ranking()) {
      if (std::ranges::count(nearest, id) > 0) return id;
    }
    for (const PointId id : race_.entrants()) {
      if (race_.is_rejected(id)) return id;
    }
    return {};
  }

  [[nodiscard]] Fault why_nothing_runs() const {
    std::optional<Fault> reason;
    for (PointId id = 0; id < trial_.size(); ++id) {
      const auto fault = trial_.fault(id);
      if (!fault) return why_unreadable(id);
      if (!reason || fault->kind == Fault::Kind::unstable) reason = fault;
    }
    Fault fault = reason.value_or(Fault{});
    fault.message = fmt::format("no setting in the search is {}: {}",
                                fault.kind == Fault::Kind::unstable ? "stable" : "valid", fault.message);
    return fault;
  }

  [[nodiscard]] Fault why_unreadable(PointId id) const {
    for (const Constraint& constraint : scenario_.constraints) {
      if (trial_.measure(id, constraint.metric)) continue;
      return {Fault::Kind::invalid, "constraints." + name(constraint.metric),
              fmt::format("{} is infinite or cannot be estimated for any setting in the search; constrain another "
                          "metric",
                          name(constraint.metric))};
    }
    return {Fault::Kind::invalid, "cost",
            "the cost or a constrained metric is infinite, or cannot be estimated, for every setting in the search; "
            "`nstar evaluate` shows which metrics this system has"};
  }

  [[nodiscard]] std::string why_local() const {
    const Space& space = search_.space();
    for (const std::size_t axis : continuous_axes(space)) {
      if (!coin_axis(space, mixing_)) return fmt::format("{} is continuous", space[axis].path);
    }
    for (std::size_t i = 0; i < space.size(); ++i) {
      if (outlook(race_, space, i) == Outlook::closed) continue;
      return fmt::format("{} above {} was not tried", space[i].path, space[i].max);
    }
    return "there are too many settings to try them all";
  }

  void judge_guarantee(Choice& choice) const {
    Findings& findings = choice.findings;
    if (decided_) {
      findings.guarantee = search_.is_exhaustive() ? Guarantee::global : Guarantee::local;
      if (findings.guarantee == Guarantee::local) findings.guarantee_reason = why_local();
    } else if (oracle_.interrupted()) {
      findings.guarantee_reason = "the search was interrupted";
    } else {
      const std::string_view limit = scenario_.run.customers ? "run.customers" : "run.max_customers";
      findings.guarantee_reason = fmt::format("the search could not decide within {}", limit);
      choice.warnings.push_back(
          fmt::format("the promise does not hold: {} within {}; raise that, run.tolerance or run.precision",
                      best_ && !confirmed_ ? "the answer was not shown to meet the constraints"
                                           : "some settings could not be ruled out",
                      limit));
    }
  }

  Oracle& oracle_;
  const Scenario& scenario_;
  const std::vector<Metric>& row_metrics_;
  Criteria criteria_;
  bool mixing_;
  Trial trial_;
  Race race_;
  Search search_;
  std::optional<PointId> best_;
  bool decided_ = false;
  bool confirmed_ = false;
};

}  // namespace
}  // namespace nstar::core::search

namespace nstar::core {

Choice choose(Oracle& oracle, const Scenario& scenario, const std::vector<Metric>& row_metrics) {
  search::Space space = search::initial_space(scenario);
  if (oracle.is_exact()) search::start_with_few_servers(space, scenario);
  return search::Chooser(oracle, scenario, row_metrics, space).choose();
}

void update_slack(Findings& findings) {
  const std::optional<Row>& row = findings.best ? findings.best : findings.closest;
  if (!row) return;
  for (ConstraintReport& report : findings.constraints) {
    const auto found = row->metrics.find(report.constraint.metric);
    if (found == row->metrics.end()) continue;
    report.value = found->second;
    const double below = report.constraint.limit - found->second.value;
    report.slack = report.constraint.bound == Constraint::Bound::max ? below : -below;
  }
}

}  // namespace nstar::core
