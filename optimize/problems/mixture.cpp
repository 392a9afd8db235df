#include "optimize/problems/mixture.hpp"

#include <algorithm>
#include <cmath>

#include "model/features.hpp"
#include "model/validity.hpp"

namespace nstar::core::search {
namespace {

using Over = MetricInfo::Over;

bool can_mix(const Metric& metric) {
  const MetricInfo& declared = info(metric.kind);
  return !declared.is_spread && declared.over != Over::other && declared.over != Over::attempts &&
         declared.over != Over::admitted;
}

/// Whether the system has a bi-level policy, and forgets its past at the first arrival after a switch-off.
bool is_mixture(const System& system) {
  using enum Feature;
  Features supported{unlimited_servers, limited_room,        patience, retrial,     policy, bilevel,
                     work_trigger,      oldest_wait_trigger, setup,    idle_timeout};
  // A timer that starts at the switch-off carries its phase past the next arrival, unless arrivals have no memory.
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  supported.add(periodic_trigger, renewal != nullptr && is_exponential(renewal->gap));
  const Features features = features_of(simplified(system));
  return features.has(bilevel) && features.is_within(supported);
}

Bilevel bilevel_of(const System& system) { return system.policy.value_or(Policy{}).bilevel.value_or(Bilevel{}); }

/// How many of what the metric averages over a part has per time, up to a factor that both parts share.
std::optional<Measured> members_per_time(const Metric& metric, const Figures& part) {
  const Over members = info(metric.kind).over;
  // Both parts have the same arrivals per time, so arrivals weigh as time does.
  if (members == Over::time || members == Over::arrivals) return 1.0;
  if (members == Over::served) return part[{MetricKind::throughput}];
  expects(members == Over::cycles, "a metric that can be mixed");
  const auto cycle = part[{MetricKind::mean_cycle}];
  if (!cycle || cycle->value <= 0) return {};
  return 1.0 / *cycle;
}

/// The metric when `first` is picked with probability p.
std::optional<Measured> mix(const Metric& metric, double p, const Figures& first, const Figures& second) {
  if (p >= 1 || &first == &second) return first[metric];
  if (p <= 0) return second[metric];
  const auto a = first[metric];
  const auto b = second[metric];
  const auto starts_a = first[{MetricKind::startup_rate}];
  const auto starts_b = second[{MetricKind::startup_rate}];
  const auto members_a = members_per_time(metric, first);
  const auto members_b = members_per_time(metric, second);
  if (!a || !b || !starts_a || !starts_b || !members_a || !members_b) return {};

  // p / starts_a against (1 - p) / starts_b, multiplied out because a system that never empties has no starts.
  const Measured weight_a = p * *starts_b * *members_a;
  const Measured total = weight_a + (1 - p) * *starts_a * *members_b;
  const Measured share = total.value > 0 ? weight_a / total : Measured(p);
  Measured result = share.value * *a + (1 - share.value) * *b + (share - share.value) * (a->value - b->value);
  // A percentile is known only to lie between those of the two parts, and its error must say so.
  if (is_percentile(metric.kind)) {
    result.resolution += std::max(share.value, 1 - share.value) * std::abs(a->value - b->value);
  }
  return result;
}

class Mixture final : public Problem {
 public:
  /// `fixed_p` holds if p is not searched.
  Mixture(const OneScenario& plain, double fixed_p)
      : Problem(plain), plain_(plain), axes_(bilevel_axes(space)), fixed_p_(fixed_p) {
    supporting_metrics = {{MetricKind::startup_rate}, {MetricKind::throughput}, {MetricKind::mean_cycle}};
    if (axes_.p && continuous_axes(space) == std::vector{*axes_.p}) monotone_axis = axes_.p;
  }

  [[nodiscard]] std::variant<std::vector<Part>, Fault> parts(const Point& point) const override {
    auto whole = plain_.parts(point);
    if (std::holds_alternative<Fault>(whole)) return whole;
    const System& system = std::get<0>(whole).front().system;
    if (!is_mixture(system)) return whole;
    const Bilevel bilevel = bilevel_of(system);
    std::vector halves{n_policy(point, system, bilevel.n1), n_policy(point, system, bilevel.n2)};
    // With p = 1 the second threshold may be one that could never fire.
    if (find_invalid(halves[1].system)) return whole;
    return halves;
  }

  [[nodiscard]] std::optional<Measured> measure(const Point& point, const Query& query,
                                                PartFigures figures) const override {
    const double p = query.monotone_value.value_or(axes_.p ? point[*axes_.p] : fixed_p_);
    return mix(query.metric, p, *figures.front(), *figures.back());
  }

  /// All pairs of thresholds, with every p, share one run for each threshold.
  [[nodiscard]] double systems_in_grid(std::span<const Count> counts) const override {
    double others = 1;
    Count thresholds = 2;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      if (i == axes_.n1 || i == axes_.n2) thresholds = std::max(thresholds, counts[i]);
      if (space[i].field.feature != Feature::bilevel) others *= static_cast<double>(counts[i]);
    }
    return others * static_cast<double>(thresholds);
  }

  /// With p at 0 or 1 one threshold is never used, and with equal thresholds p does not matter.
  [[nodiscard]] Point simplest(Point point, const Space& ranges) const override {
    const auto [p, n1, n2] = axes_;
    if (!p || !n1 || !n2) return point;
    if (point[*p] == 1 && ranges[*n2].contains(point[*n1])) point[*n2] = point[*n1];
    if (point[*p] == 0 && ranges[*n1].contains(point[*n2])) point[*n1] = point[*n2];
    if (point[*n1] == point[*n2]) point[*p] = ranges[*p].max;
    return point;
  }

  [[nodiscard]] const Problem& without_shortcuts() const override { return plain_; }

 private:
  /// The system with a plain threshold. Its key leaves the bi-level fields out, so that many points share it.
  [[nodiscard]] Part n_policy(Point key, System system, Count threshold) const {
    for (const auto axis : {axes_.p, axes_.n1, axes_.n2}) {
      if (axis) key[*axis] = 0;
    }
    key.push_back(static_cast<double>(threshold));
    if (system.policy) {
      system.policy->bilevel.reset();
      system.policy->n = threshold;
    }
    return {std::move(key), std::move(system)};
  }

  const OneScenario& plain_;
  BilevelAxes axes_;
  double fixed_p_;
};

}  // namespace

std::unique_ptr<const Problem> as_mixture(const OneScenario& plain, const std::vector<Metric>& metrics) {
  const BilevelAxes axes = bilevel_axes(plain.space);
  if (!axes.p && !axes.n1 && !axes.n2) return {};
  if (!std::ranges::all_of(metrics, can_mix) || !std::ranges::all_of(plain.constraints, can_mix, &Constraint::metric))
    return {};
  try {
    // The two extreme corners of the space speak for the points between them.
    const System lowest = plain.system_at(mapped(plain.space, &Axis::min));
    if (!is_mixture(lowest) || !is_mixture(plain.system_at(mapped(plain.space, &Axis::max)))) return {};
    return std::make_unique<Mixture>(plain, bilevel_of(lowest).p);
  } catch (const ScenarioError&) {
    return {};  // A field cannot hold its value at a corner. Other points may still be valid.
  }
}

}  // namespace nstar::core::search
