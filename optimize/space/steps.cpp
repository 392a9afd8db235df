#include "optimize/space/steps.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/fields.hpp"
#include "optimize/space/grain.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// Keeps 0.3 / 0.1 from counting as less than 3, or as more.
constexpr double binary_error = 1e-9;

std::vector<double> multiples_between(double low, double high, double step) {
  std::vector<double> values;
  const double first = std::ceil(low / step - binary_error);
  for (int i = 0; first + i <= high / step + binary_error; ++i) values.push_back(clean_decimal((first + i) * step));
  return values;
}

/// Each is some 20% above the one before.
std::vector<double> round_numbers(const ValueRule& rule) {
  if (rule.is_time_of_day) return multiples_between(0, 86'400, 1800);
  if (rule.quantity == Quantity::share && rule.max <= 1) return multiples_between(0, 1, 0.05);
  std::vector<double> values{0};
  const auto add = [&](double unit, std::initializer_list<double> counts) {
    for (const double count : counts) values.push_back(clean_decimal(count * unit));
  };
  if (rule.quantity == Quantity::duration) {
    add(1, {1, 2, 4, 6, 8, 10, 12, 15, 20, 24, 30, 40, 45, 50, 60, 75, 90, 105});
    add(60, {2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10, 12, 15, 18, 20, 25, 30, 35, 40, 45, 50, 60, 75, 90, 105});
    add(3600, {2, 2.5, 3, 4, 5, 6, 8, 10, 12, 18, 24});
    return values;
  }
  for (int power = -3; power < 7; ++power) {
    add(std::pow(10.0, power), {1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9});
  }
  return values;
}

/// Gathers the values of an axis, no two of which the controller would act the same on. All are in the grain's unit.
class Rungs {
 public:
  explicit Rungs(const Grain& grain) : grain_(grain), step_(grain.beat > 0 ? grain.beat : grain.resolution) {}

  /// The nearest value that the controller takes. A list keeps its own values, as far as that allows.
  void add_listed(double value) {
    const double taken = accepted(value);
    const auto [rung, is_new] = by_steps_.try_emplace(steps_in(taken), taken);
    if (!is_new && rung->second != plainest(taken)) rung->second = taken;
  }

  /// Every step between the two, or if there are more than `most_complete`, the round ones. Returns whether every one.
  bool add_range(double low, double high, const ValueRule& rule, double most_complete) {
    low = clean_decimal(std::ceil(std::max(low, grain_.least) / grain_.resolution - binary_error) * grain_.resolution);
    high = std::min(high, grain_.most);
    const auto add = [&](const std::vector<double>& values) {
      for (const double value : values) {
        const double plain = plainest(value);
        if (plain >= low && plain <= high) by_steps_.try_emplace(steps_in(plain), plain);
      }
    };
    const bool is_complete = (high - low) / step_ < most_complete;
    add(is_complete ? multiples_between(low, high, step_) : round_numbers(rule));
    // Round numbers are too far apart for a narrow range.
    for (const double parts : {100, 60, 30, 20, 10, 5, 2, 1}) {
      if (is_complete || by_steps_.size() >= tuning::fewest_rungs) break;
      if ((high - low) / (parts * step_) < tuning::most_rungs) add(multiples_between(low, high, parts * step_));
    }
    // The ends of a range that the user gave may be neither round nor whole beats.
    for (const double end :
         {low, clean_decimal(std::floor(high / grain_.resolution + binary_error) * grain_.resolution)}) {
      if (most_complete > 0 && end >= low && end <= high) add({plainest(end) <= high ? end : end - step_});
    }
    if (by_steps_.empty() && low <= high) add_listed(low);
    return is_complete;
  }

  /// In place of the value that acts as it does.
  void prefer(double value) { by_steps_[steps_in(value)] = value; }

  [[nodiscard]] double accepted(double value) const {
    return std::isinf(value) ? value : clean_decimal(std::round(value / grain_.resolution) * grain_.resolution);
  }

  /// Equal for values that act the same.
  [[nodiscard]] double steps_in(double value) const {
    return std::max(std::ceil(value / step_ - binary_error), grain_.lasts_a_beat && grain_.beat > 0 ? 1.0 : 0.0);
  }

  [[nodiscard]] std::vector<double> values() const {
    return mapped(by_steps_, [](const auto& rung) { return rung.second; });
  }

 private:
  /// The whole number of beats that acts as the value does, or the value itself where nothing beats.
  [[nodiscard]] double plainest(double value) const {
    if (grain_.beat == 0) return accepted(value);
    return steps_in(value) == steps_in(grain_.least) ? grain_.least
                                                     : std::floor(steps_in(value) * step_ + binary_error);
  }

  Grain grain_;
  double step_;
  std::map<double, double> by_steps_;
};

/// A count of replicas takes every whole number, on a scale that is logarithmic beyond 1.
bool counts_replicas(const Path& path) { return has_word({"servers", "min_servers"}, path.field->name); }

}  // namespace

bool is_stepped(const Scenario& scenario, std::string_view path) {
  return grain_of(scenario, parse_path(path)).has_value();
}

Axis stepped_axis(const Scenario& scenario, const SearchField& field) {
  const Path path = parse_path(field.path);
  const Grain grain = grain_of(scenario, path).value_or(Grain{});
  const InSeconds seconds(scenario, path.rule);
  Axis axis{.path = field.path, .field = declaration_of(field.path), .kind = field.kind};
  axis.field.tuning.effect = grain.effect;
  Steps& steps = axis.steps.emplace();

  const double in_effect = value_in_effect(scenario, path);
  if (!value_at(scenario, field.path)) steps.unset = std::nextafter(in_effect, 0.0);
  if (std::ranges::count(scenario.left_out, field.path) == 0) steps.today = steps.unset.value_or(in_effect);
  const double today = seconds.from(in_effect);

  Rungs rungs(grain);
  const std::vector<double> listed = mapped(listed_values(field), [&](double value) { return seconds.from(value); });
  for (const double value : listed) rungs.add_listed(value);
  const bool is_automatic = axis.is_automatic();
  const double low = is_automatic ? std::min(grain.low, today) : seconds.from(field.min);
  const double high = is_automatic ? grain.high : seconds.from(field.max);
  if (listed.empty() && counts_replicas(path)) {
    axis.min = std::max(low, grain.least);
    axis.max = std::min(high, grain.most);
    axis.knee = std::max(axis.min, 1.0);
  } else {
    if (listed.empty()) {
      steps.skips_values = !rungs.add_range(low, high, path.rule, is_automatic ? 0 : tuning::most_rungs);
      if (grain.beat == 0) steps.beat_path = grain.beat_path;
    }
    const auto acts_as_today = [&](double value) { return rungs.steps_in(value) == rungs.steps_in(today); };
    const bool is_allowed =
        listed.empty() ? today >= low && today <= high
                       : std::ranges::count(listed, today) > 0 && std::ranges::any_of(rungs.values(), acts_as_today);
    const bool has_today = steps.today && !steps.unset && is_allowed && rungs.accepted(today) == today;
    if (has_today) rungs.prefer(today);
    axis.values = mapped(rungs.values(),
                         [&](double value) { return has_today && value == today ? in_effect : seconds.back(value); });
    // Of idle_servers, KEDA takes only 0.
    if (path.field->name == "idle_servers" && is_automatic) axis.values = {0};
    if (steps.unset && listed.empty() && is_allowed) axis.values.push_back(*steps.unset);
    std::ranges::sort(axis.values);
    axis.min = axis.values.empty() ? infinity : axis.values.front();
    axis.max = axis.values.empty() ? 0 : axis.values.back();
  }
  if (axis.min > axis.max) {
    const std::string_view unit = path.rule.quantity == Quantity::duration ? " s" : "";
    refuse("search." + field.path,
           fmt::format("the range of {} holds no value that the controller takes and can tell apart; those start at "
                       "{}{}{}",
                       field.path, grain.least, unit,
                       std::isinf(grain.most) ? "" : fmt::format(" and end at {}{}", grain.most, unit)));
  }
  axis.ceiling = axis.max;
  const bool is_range = field.kind != SearchField::Kind::list;
  steps.goes_lower = is_range && rungs.steps_in(seconds.from(axis.min)) > rungs.steps_in(grain.least);
  steps.goes_higher = is_range && seconds.from(axis.max) + std::max(grain.beat, grain.resolution) <= grain.most;
  return axis;
}

std::vector<std::string> paths_of_autoscaler(const System& system) {
  const Policy policy = system.policy.value_or(Policy{});
  std::vector<std::string> paths{"policy.min_servers"};
  if (policy.type != PolicyType::knative) {
    paths.insert(paths.end(), {"policy.target", "policy.behavior.scale_down.stabilization_window"});
    if (policy.type == PolicyType::keda) paths.emplace_back("policy.cooldown_period");
    return paths;
  }
  // Knative aims at a share of the target, which is at most a replica's slots. Only the share can fill those.
  if (policy.target || system.concurrency == unlimited) paths.emplace_back("policy.target");
  if (system.concurrency != unlimited) paths.emplace_back("policy.target_utilization");
  paths.insert(paths.end(), {"policy.window", "policy.scale_down_delay", "policy.retention_period"});
  return paths;
}

}  // namespace nstar::core::search
