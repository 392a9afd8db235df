#include "model/fields.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "model/days.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "model/reshape.hpp"
#include "model/rota.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core {
namespace {

/// One number of a scenario, stored or derived.
struct Slot {
  std::optional<double> value;
  std::function<void(double)> assign;
};

double from_count(Count count) { return count == unlimited ? infinity : static_cast<double>(count); }

/// Walks a path through a scenario, and creates the sections that are missing on the way.
class SlotFinder {
 public:
  explicit SlotFinder(std::string_view text) : text_(text), path_(parse_path(text)) {
    if (!is_numeric(path_.rule)) {
      refuse(text_, fmt::format("{} is not a number; name a numeric field, such as policy.N or service.mean", text_));
    }
  }

  [[nodiscard]] const ValueRule& rule() const { return path_.rule; }
  /// The distribution that find() went into, unless it is that of the arrivals or the service.
  [[nodiscard]] Distribution* reached() const { return reached_; }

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

  /// Of a list for every interval of the profile, where the path counts the open ones.
  double& open_item(std::vector<double>& list) {
    std::vector<std::size_t> places = open_places(*profile_);
    return list[item(places)];
  }

  template <class Part>
  Part& ensure(std::optional<Part>& part) {
    if (part) return *part;
    created_ = true;
    return part.emplace();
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
    profile_ = std::get_if<Profile>(&system.arrivals);
    if (take(load_path)) return in_load(system);
    if (take("servers")) return in_servers(system);
    if (take("classes")) return in_class(system);
    if (take("arrivals"))
      return system.classes.empty() ? in_arrivals(system.arrivals, system.group) : in_all_arrivals(system);
    if (take("service")) return in_service(system);
    if (take("constraints")) return in_constraints(scenario.constraints);
    if (auto found = among_fields(system)) return *found;
    return found_or_missing(among_fields(scenario));
  }

  /// The slot within the field whose key comes next, if it is one of the owner's.
  template <class Owner>
  std::optional<Slot> among_fields(Owner& owner) {
    std::optional<Slot> found;
    for_each_field(owner, [&](const Field& field, auto& member) {
      if (!found && take(field.name)) found = in(member);
    });
    return found;
  }

  // A member's type says what lies within it.
  static Slot in(double& number) {
    return {number, [&number](double value) { number = value; }};
  }
  static Slot in(Count& count) {
    return {from_count(count), [&count](double value) { count = as_count(value); }};
  }
  Slot in(std::uint64_t& /*seed*/) const { missing(); }  // a double cannot hold every seed
  Slot in(std::string& /*text*/) const { missing(); }
  Slot in(TimeOfDay& /*time*/) const { missing("give each time of day a variant"); }
  Slot in(ShiftTypes& shifts) {
    const auto named = std::ranges::find(shifts.each, path_.steps.at(next_++), &ShiftType::name);
    if (named == shifts.each.end()) missing();
    return in(*named);
  }
  Slot in(ByInterval& values) {
    if (!at_end()) return values.varies() && values.column.empty() ? in(open_item(values.each)) : found_or_missing({});
    return {values.varies() ? std::nullopt : std::optional(values.common),
            [&values](double value) { values = {value}; }};
  }
  Slot in(Slowdown& slowdown) const {
    return {slowdown.points.empty() ? std::optional(slowdown.share) : std::nullopt,
            [&slowdown](double share) { slowdown = {share}; }};
  }
  Slot in(std::optional<TransientSettings>& transient) { return transient ? in(*transient) : found_or_missing({}); }

  template <class Choice>
  requires std::is_enum_v<Choice> Slot in(Choice& /*choice*/)
  const { missing(); }

  template <class Item>
  Slot in(std::vector<Item>& list) {
    return in(item(list));
  }

  template <HasFields Part>
  Slot in(Part& part) {
    return found_or_missing(among_fields(part));
  }

  template <class Part>
  Slot in(std::optional<Part>& part) {
    return in(ensure(part));
  }

  /// A path that ends here names a field that may be given as a constant.
  Slot in(Distribution& time) {
    reached_ = &time;
    if (!at_end()) return in_distribution(time);
    const bool is_number = std::holds_alternative<Deterministic>(time);
    return {is_number ? std::optional(mean(time)) : std::nullopt,
            [&time](double value) { time = Deterministic{value}; }};
  }

  /// N and the bi-level thresholds replace each other.
  Slot in(Policy& policy) {
    if (path_.field->feature == Feature::threshold) policy.bilevel.reset();
    if (!at_end() && path_.steps[next_] == "behavior" && !policy.behavior) {
      ensure(policy.behavior);
      policy = with_defaults(policy);
    }
    if (path_.field->feature != Feature::bilevel) return found_or_missing(among_fields(policy));
    Bilevel& bilevel = ensure(policy.bilevel);
    if (policy.n) bilevel.n1 = bilevel.n2 = *policy.n;
    policy.n.reset();
    return in(bilevel);
  }

  Slot in_class(System& system) {
    const std::size_t index = require_class(system, path_.steps.at(next_++), text_);
    CustomerClass& kind = system.classes[index];
    if (take("cost")) return in_class_cost(kind.cost, traffic_of(system)[index].cost);
    // A class that has the scenario's patience or service gets a copy of its own.
    if (take("patience")) {
      if (!std::exchange(kind.has_own_patience, true)) kind.patience = system.patience;
      return in(kind.patience);
    }
    if (take("service")) {
      alone_ = class_alone(system, index);
      profile_ = std::get_if<Profile>(&alone_.arrivals);
      return then(in_service(alone_), [&kind, this] { kind.service = alone_.service; });
    }
    if (!take("arrivals")) missing();
    if (std::holds_alternative<Trace>(kind.arrivals) && path_.steps.at(next_) != "group")
      missing("classes from logs share one clock, so arrivals.rate or load scales them all together");
    profile_ = std::get_if<Profile>(&kind.arrivals);
    return then(in_arrivals(kind.arrivals, kind.group), [&system] { pool_arrivals(system); });
  }

  Slot in_class_cost(ClassCost& own, const Cost& today) {
    Slot slot = in(own);
    created_ = false;  // it has the scenario's price until it has its own
    for_each_field(today, [&](const Field& field, double price) {
      if (field.name == path_.field->name) slot.value = price;
    });
    return slot;
  }

  /// The slot, with something to do after each change.
  static Slot then(Slot slot, std::function<void()> follow_up) {
    slot.assign = [assign = slot.assign, follow = std::move(follow_up)](double value) {
      assign(value);
      follow();
    };
    return slot;
  }

  Slot in_all_arrivals(System& system) {
    if (take("group")) {
      std::optional<Group>& first = system.classes.front().group;
      Slot slot = then(in_group(first), [&system, &first] {
        for (CustomerClass& kind : system.classes) kind.group = first;
      });
      const auto is_alike = [&](const CustomerClass& kind) { return kind.group == first; };
      if (!std::ranges::all_of(system.classes, is_alike)) slot.value.reset();
      return slot;
    }
    const double gap = 1 / arrival_rate(system.arrivals);
    const auto rescale = [&system, gap, this](double wanted) {
      if (!(wanted > 0 && gap > 0)) refuse(text_, "the mean gap between arrivals cannot be 0; give a positive time");
      scale_arrivals(system, gap / wanted, text_);
    };
    if (auto found = mean_or_rate([gap] { return gap; }, rescale)) return *found;
    missing(fmt::format("each class has its own arrivals, such as {}", class_path(system.classes.front().name, text_)));
  }

  Slot in_group(std::optional<Group>& group) {
    const Group today = group.value_or(Group{});
    if (at_end()) {
      return {today.is_constant() ? std::optional(today.mean()) : std::nullopt,
              [&group](double size) { group = Group::of(size); }};
    }
    if (take("mean")) {
      if (!today.is_geometric() && !today.is_constant()) missing("only a geometric group is given by its mean");
      return {today.mean(), [&group](double size) { group = Group{.geometric_mean = size}; }};
    }
    if (!group) missing();
    return take("values") ? in(group->values) : take("probabilities") ? in(group->probabilities) : found_or_missing({});
  }

  Slot in_load(System& system) const {
    const double today = load(system);
    if (!(today > 0 && today < infinity)) {
      refuse(text_,
             "load cannot be set, as no rate of arrivals changes it here; it needs a count of servers, and "
             "service that takes time. Use arrivals.rate");
    }
    return {today, [&system, today, this](double wanted) { scale_arrivals(system, wanted / today, text_); }};
  }

  Slot in_servers(System& system) {
    if (at_end()) {
      return {has_rota(system) ? std::nullopt : std::optional(from_count(system.servers)), [&](double value) {
                system.servers = as_count(value);
                system.schedule.clear();
                system.rota.reset();
              }};
    }
    if (system.rota) return in_rota(system, *system.rota);
    Count& count = item(system.schedule);
    return {from_count(count), [&](double value) {
              count = as_count(value);
              system.servers = *std::max_element(system.schedule.begin(), system.schedule.end());
            }};
  }

  Slot in_rota(System& system, Rota& rota) {
    if (!rota.times.empty()) missing("the rota comes from a file");
    Slot slot = rota.is_bare_list() || take("counts") ? in(rota.counts)
                : take("interval")                    ? in(rota.interval)
                                                      : found_or_missing({});
    return then(std::move(slot), [&system] { apply_rota(system); });
  }

  Slot in_constraints(std::vector<Constraint>& constraints) {
    const std::string& metric = path_.steps[next_++];
    for (Constraint& constraint : constraints) {
      if (!same_key(name(constraint.metric), metric)) continue;
      const std::string_view bound = constraint.is_max() ? "max" : "min";
      if (take(bound)) return in(constraint.limit);
      if (take("within")) return in(constraint.metric.parameter);
      if (constraint.in_periods && take("in_periods")) return in(*constraint.in_periods);
      if (is_service_level(constraint.metric.kind) && take("ignore_abandons_within"))
        return in(constraint.metric.quick_abandon);
    }
    missing();
  }

  Slot in_arrivals(Arrivals& arrivals, std::optional<Group>& group) {
    if (take("group")) return in_group(group);
    if (auto found = mean_or_rate([&] { return 1 / arrival_rate(arrivals); },
                                  [&, this](double gap) { set_mean_gap(arrivals, gap, text_); })) {
      return *found;
    }
    if (take("period"))
      refuse(
          text_,
          "arrivals.period decides which rows are read, so it cannot be varied or searched; give each value a variant");
    if (auto* renewal = std::get_if<Renewal>(&arrivals)) return in_distribution(renewal->gap);
    if (auto* profile = std::get_if<Profile>(&arrivals)) return in_profile(*profile);
    if (auto* sequence = std::get_if<Sequence>(&arrivals); sequence != nullptr && take("gaps")) {
      return in(item(sequence->gaps));
    }
    if (auto* chain = std::get_if<MarkovRenewal>(&arrivals)) {
      if (take("gaps")) return in_distribution(item(chain->gaps));
      if (take("transitions")) return in(item(item(chain->transitions)));
    }
    missing("arrivals.rate rescales any arrival process");
  }

  Slot in_profile(Profile& profile) {
    if (take("volume_cv")) return in(profile.volume_cv);
    if (!profile.source && take("rates")) return in(open_item(profile.rates));
    if (profile.source || !take("counts")) missing("arrivals.rate multiplies the rates of a profile");
    double& rate = open_item(profile.rates);
    return {rate * profile.interval, [&](double count) { rate = count / profile.interval; }};
  }

  Slot in_service(System& system) {
    // With classes that all have their own, the mean is that of all customers.
    auto* distribution = std::get_if<Distribution>(&system.service);
    if (distribution != nullptr && uses_own_service(system)) return in_distribution(*distribution);
    if (auto* states = std::get_if<ServiceByState>(&system.service)) {
      if (take("by_state")) return in_distribution(item(states->by_state));
      const auto* chain = std::get_if<MarkovRenewal>(&system.arrivals);
      if (chain == nullptr || chain->gaps.size() != states->by_state.size()) {
        missing("by_state needs markov_renewal arrivals with as many states");
      }
    }
    if (auto* by_interval = std::get_if<ServiceByInterval>(&system.service)) {
      const std::string& key = path_.steps.at(next_);
      if (key == "mean" && path_.steps.size() > next_ + 1 && take(key)) return in(by_interval->means);
      if (key == "sd") missing("where the mean goes by interval, use service.cv");
      if (key != "mean" && key != "rate") return in_distribution(by_interval->shape);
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
    if (auto found = std::visit([&](auto& family) { return parameter(family); }, d)) return *found;
    missing(fmt::format("its type is {}, so use mean, rate, cv or a parameter of that type", type_name(d)));
  }

  template <DistributionFamily Family>
  std::optional<Slot> parameter(Family& d) {
    std::optional<Slot> found = among_fields(d);
    if constexpr (requires { &Family::set; }) {
      if (found) found->assign = [&, this](double value) { d.set(path_.field->name, value, text_); };
    }
    return found;
  }

  std::string_view text_;
  Path path_;
  std::size_t next_ = 0;
  bool created_ = false;
  Distribution* reached_ = nullptr;
  const Profile* profile_ = nullptr;
  /// A class on its own, while its service is changed.
  System alone_;
};

}  // namespace

ValueRule domain(const Scenario& scenario, std::string_view path) {
  Scenario copy = scenario;
  SlotFinder finder(path);
  finder.find(copy);
  return finder.rule();
}

std::optional<double> value_at(const Scenario& scenario, std::string_view path) {
  Scenario copy = scenario;
  return SlotFinder(path).find(copy).value;
}

Distribution& distribution_at(Scenario& scenario, const std::string& path) {
  const std::string to_mean = path + ".mean";
  SlotFinder finder(to_mean);
  finder.find(scenario);
  expects(finder.reached() != nullptr, "the path of a distribution");
  return *finder.reached();
}

Scenario with(Scenario scenario, const Settings& settings) {
  Settings in_order = settings;
  std::ranges::stable_sort(in_order, {}, [](const Setting& setting) { return setting.path == load_path; });
  for (const Setting& setting : in_order) {
    SlotFinder finder(setting.path);
    check_value(finder.rule(), setting.path, setting.value);
    finder.find(scenario).assign(setting.value);
    std::erase(scenario.left_out, setting.path);
  }
  return scenario;
}

}  // namespace nstar::core
