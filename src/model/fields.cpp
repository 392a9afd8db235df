#include "model/fields.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "model/load.hpp"
#include "model/path.hpp"
#include "model/reshape.hpp"

namespace nstar::core {
namespace {

/// One number of a scenario, stored or derived.
struct Slot {
  std::optional<double> value;
  std::function<void(double)> assign;
};

Count to_count(double value) { return value == infinity ? unlimited : static_cast<Count>(value); }
double from_count(Count count) { return count == unlimited ? infinity : static_cast<double>(count); }

Slot slot(double& field) {
  return {field, [&field](double value) { field = value; }};
}
Slot slot(Count& field) {
  return {from_count(field), [&field](double value) { field = to_count(value); }};
}
Slot slot(std::optional<double>& field) {
  return {field, [&field](double value) { field = value; }};
}
Slot slot(std::optional<Count>& field) {
  Slot result{std::nullopt, [&field](double value) { field = to_count(value); }};
  if (field) result.value = from_count(*field);
  return result;
}

/// Walks a path through a scenario, and creates the sections that are missing on the way.
class SlotFinder {
 public:
  explicit SlotFinder(std::string_view text) : text_(text), path_(parse_path(text)) {
    if (!is_numeric(path_.rule)) {
      refuse(text_, fmt::format("{} is not a number; name a numeric field, such as policy.N or service.mean", text_));
    }
  }

  [[nodiscard]] const ValueRule& rule() const { return path_.rule; }

  /// The slot refers to this finder and to the scenario.
  Slot find(Scenario& scenario) {
    Slot found = in_scenario(scenario);
    if (!at_end()) missing();
    if (created_) found.value.reset();
    return found;
  }

 private:
  [[nodiscard]] bool at_end() const { return next_ == path_.steps.size(); }

  bool take(std::string_view key) {
    const bool matches = !at_end() && path_.steps[next_] == key;
    if (matches) ++next_;
    return matches;
  }

  [[noreturn]] void missing(std::string_view advice = "check the path against the scenario") const {
    refuse(text_, fmt::format("this scenario has no number {} to change; {}", text_, advice));
  }

  template <class Item>
  Item& item(std::vector<Item>& list) {
    const auto index = at_end() ? std::nullopt : list_index(path_.steps[next_++]);
    if (!index || list.empty()) missing();
    if (*index >= list.size()) missing(fmt::format("the indices of the list run from 0 to {}", list.size() - 1));
    return list[*index];
  }

  template <class Part>
  Part& ensure(std::optional<Part>& part) {
    if (part) return *part;
    created_ = true;
    return part.emplace();
  }

  /// The slot of the first of the (key, member) pairs whose key comes next.
  template <class Member, class... Others>
  std::optional<Slot> pick(std::string_view key, Member& member, Others&&... others) {
    if (take(key)) return slot(member);
    if constexpr (sizeof...(others) > 0) return pick(std::forward<Others>(others)...);
    return {};
  }

  [[nodiscard]] Slot found_or_missing(std::optional<Slot> found) const {
    if (!found) missing();
    return std::move(*found);
  }

  std::optional<Slot> mean_or_rate(const std::function<double()>& mean_time, std::function<void(double)> set_mean) {
    if (take("mean")) return Slot{mean_time(), std::move(set_mean)};
    if (take("rate")) return Slot{1 / mean_time(), [set = std::move(set_mean)](double rate) { set(1 / rate); }};
    return {};
  }

  Slot in_scenario(Scenario& scenario) {
    System& system = scenario.system;
    if (take("policy")) return in_policy(ensure(system.policy));
    if (take("servers")) return in_servers(system);
    if (take("arrivals")) return in_arrivals(system.arrivals);
    if (take("service")) return in_service(system);
    if (take("patience")) return in_distribution(ensure(system.patience));
    if (take("retrial")) return in_retrial(ensure(system.retrial));
    if (take("cost")) return in_cost(system.cost);
    if (take("constraints")) return in_constraints(scenario.constraints);
    if (take("run")) return in_run(scenario.run);
    if (take("plan")) return found_or_missing(pick("shrinkage", scenario.plan.shrinkage));
    if (take("transient") && scenario.transient) {
      if (take("times")) return slot(item(scenario.transient->times));
      return found_or_missing(pick("initial", scenario.transient->initial));
    }
    return found_or_missing(pick("waiting_room", system.waiting_room));
  }

  Slot in_servers(System& system) {
    if (at_end()) {
      return {system.schedule.empty() ? std::optional(from_count(system.servers)) : std::nullopt, [&](double value) {
                system.servers = to_count(value);
                system.schedule.clear();
              }};
    }
    Count& count = item(system.schedule);
    return {from_count(count), [&](double value) {
              count = to_count(value);
              system.servers = *std::max_element(system.schedule.begin(), system.schedule.end());
            }};
  }

  Slot in_policy(Policy& policy) {
    if (take("N")) {
      policy.bilevel.reset();
      return slot(policy.n);
    }
    if (take("setup")) return in_setup(ensure(policy.setup));
    if (!is_bilevel_path(path_.text())) {
      return found_or_missing(pick("T", policy.t, "D", policy.d, "oldest_wait", policy.oldest_wait, "poll", policy.poll,
                                   "idle_timeout", policy.idle_timeout, "min_servers", policy.min_servers, "per_server",
                                   policy.per_server));
    }
    Bilevel& bilevel = ensure(policy.bilevel);
    if (policy.n) bilevel.n1 = bilevel.n2 = *policy.n;
    policy.n.reset();
    return found_or_missing(pick("p", bilevel.p, "N1", bilevel.n1, "N2", bilevel.n2));
  }

  Slot in_setup(Distribution& setup) {
    if (!at_end()) return in_distribution(setup);
    const bool is_number = std::holds_alternative<Deterministic>(setup);
    return {is_number ? std::optional(mean(setup)) : std::nullopt,
            [&setup](double value) { setup = Deterministic{value}; }};
  }

  Slot in_retrial(Retrial& retrial) {
    if (take("delay")) return in_distribution(retrial.delay);
    return found_or_missing(pick("probability", retrial.probability, "after_abandon", retrial.after_abandon));
  }

  Slot in_cost(Cost& cost) {
    return found_or_missing(pick("holding", cost.holding, "startup", cost.startup, "server", cost.server, "running",
                                 cost.running, "loss", cost.loss, "abandon", cost.abandon));
  }

  Slot in_run(RunSettings& run) {
    return found_or_missing(pick("precision", run.precision, "confidence", run.confidence, "tolerance", run.tolerance,
                                 "max_customers", run.max_customers, "customers", run.customers));
  }

  Slot in_constraints(std::vector<Constraint>& constraints) {
    const std::string& metric = path_.steps[next_++];
    for (Constraint& constraint : constraints) {
      if (name(constraint.metric) != metric) continue;
      const std::string_view bound = constraint.bound == Constraint::Bound::max ? "max" : "min";
      if (auto found = pick(bound, constraint.limit, "within", constraint.metric.parameter)) return *found;
    }
    missing();
  }

  Slot in_arrivals(Arrivals& arrivals) {
    if (auto found = mean_or_rate([&] { return 1 / arrival_rate(arrivals); },
                                  [&, this](double gap) { set_mean_gap(arrivals, gap, text_); })) {
      return *found;
    }
    if (auto* renewal = std::get_if<Renewal>(&arrivals)) return in_distribution(renewal->gap);
    if (auto* profile = std::get_if<Profile>(&arrivals)) return in_profile(*profile);
    if (auto* sequence = std::get_if<Sequence>(&arrivals); sequence != nullptr && take("gaps")) {
      return slot(item(sequence->gaps));
    }
    if (auto* chain = std::get_if<MarkovRenewal>(&arrivals)) {
      if (take("gaps")) return in_distribution(item(chain->gaps));
      if (take("transitions")) return slot(item(item(chain->transitions)));
    }
    missing("arrivals.rate rescales any arrival process");
  }

  Slot in_profile(Profile& profile) {
    if (take("volume_cv")) return slot(profile.volume_cv);
    if (!profile.source && take("rates")) return slot(item(profile.rates));
    if (profile.source || !take("counts")) missing("arrivals.rate multiplies the rates of a profile");
    double& rate = item(profile.rates);
    return {rate * profile.interval, [&](double count) { rate = count / profile.interval; }};
  }

  Slot in_service(System& system) {
    if (auto* distribution = std::get_if<Distribution>(&system.service)) return in_distribution(*distribution);
    if (auto* states = std::get_if<ServiceByState>(&system.service)) {
      if (take("by_state")) return in_distribution(item(states->by_state));
      const auto* chain = std::get_if<MarkovRenewal>(&system.arrivals);
      if (chain == nullptr || chain->gaps.size() != states->by_state.size()) {
        missing("by_state needs markov_renewal arrivals with as many states");
      }
    }
    return found_or_missing(mean_or_rate([&] { return mean_service(system); },
                                         [&, this](double time) { set_mean_service(system, time, text_); }));
  }

  Slot in_distribution(Distribution& d) {
    if (auto found = mean_or_rate([&] { return mean(d); }, [&, this](double time) { d = with_mean(d, time, text_); })) {
      return *found;
    }
    if (take("cv")) return {std::sqrt(squared_cv(d)), [&, this](double cv) { d = with_cv(d, cv, text_); }};
    if (take("sd")) {
      return {std::sqrt(variance(d)), [&, this](double sd) { d = with_cv(d, sd > 0 ? sd / mean(d) : 0, text_); }};
    }
    if (auto found = parameter(d)) return *found;
    missing(fmt::format("its type is {}, so use mean, rate, cv or a parameter of that type", type_name(d)));
  }

  std::optional<Slot> parameter(Distribution& distribution) {
    using Found = std::optional<Slot>;
    return std::visit(Overloaded{
                          [&](Deterministic& d) { return pick("value", d.value); },
                          [&](Uniform& d) { return pick("min", d.min, "max", d.max); },
                          [&](Triangular& d) { return pick("min", d.min, "mode", d.mode, "max", d.max); },
                          [&](Gamma& d) { return pick("shape", d.shape, "scale", d.scale); },
                          [&](Weibull& d) { return pick("shape", d.shape, "scale", d.scale); },
                          [&](Erlang& d) { return pick("k", d.k); },
                          [&](Lognormal& d) { return pick("mu", d.mu, "sigma", d.sigma); },
                          [&](Pareto& d) { return pareto_parameter(d); },
                          [&](Hyperexponential& d) -> Found {
                            if (take("means")) return slot(item(d.means));
                            return take("probabilities") ? slot(item(d.probabilities)) : Found();
                          },
                          [](auto&) { return Found(); },
                      },
                      distribution);
  }

  std::optional<Slot> pareto_parameter(Pareto& d) {
    if (!d.given_by_mean || !take("shape")) return pick("shape", d.shape, "min", d.min);
    return Slot{d.shape, [&, this](double shape) { d = pareto_with_mean(shape, mean(d), text_); }};
  }

  std::string_view text_;
  Path path_;
  std::size_t next_ = 0;
  bool created_ = false;
};

}  // namespace

FieldDomain domain(const Scenario& scenario, std::string_view path) {
  Scenario copy = scenario;
  SlotFinder finder(path);
  finder.find(copy);
  const ValueRule& rule = finder.rule();
  return {rule.quantity == Quantity::count,
          rule.min,
          rule.max,
          rule.min_excluded,
          rule.quantity == Quantity::duration,
          rule.may_be_unlimited};
}

std::optional<double> value_at(const Scenario& scenario, std::string_view path) {
  Scenario copy = scenario;
  return SlotFinder(path).find(copy).value;
}

Scenario with(Scenario scenario, const Settings& settings) {
  for (const Setting& setting : settings) {
    SlotFinder finder(setting.path);
    check_value(finder.rule(), setting.path, setting.value);
    finder.find(scenario).assign(setting.value);
    std::erase(scenario.left_out, setting.path);
  }
  return scenario;
}

}  // namespace nstar::core
