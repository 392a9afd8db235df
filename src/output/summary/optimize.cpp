// The result of `optimize`, for any format that people read.
#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/fields.hpp"
#include "model/validity.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

/// "a", "a and b", "a, b and c".
std::string in_words(const std::vector<std::string>& parts) { return listed(Words(parts.begin(), parts.end()), "and"); }

/// Without those that a warm minimum leaves with no effect.
Settings effective_settings(const Scenario& scenario, Settings settings) {
  if (!scenario.system.policy) return settings;
  const System system = with(scenario, settings).system;
  std::erase_if(settings, [&](const Setting& setting) { return is_idle_field(system, setting.path); });
  return settings;
}

std::string short_settings(const Scenario& scenario, const Settings& settings) {
  std::vector<std::string> parts;
  for (const Setting& setting : settings) {
    if (setting.path == "servers") {
      parts.push_back(format_number(setting.value) + (setting.value == 1 ? " server" : " servers"));
      continue;
    }
    const bool is_duration = setting.value < infinity && domain(scenario, setting.path).quantity == Quantity::duration;
    parts.push_back(
        short_path(setting.path) + " = " +
        format_quantity(setting.value, is_duration ? Dimension::time : Dimension::ratio, scenario.time_unit));
  }
  return joined(parts, ", ");
}

std::string bilevel_advice(const Bilevel& bilevel) {
  if (bilevel.n1 == bilevel.n2) return fmt::format("switch on at N1 = N2 = {}", bilevel.n1);
  if (bilevel.p == 1) return fmt::format("switch on at N1 = {} every time (p = 1)", bilevel.n1);
  if (bilevel.p == 0) return fmt::format("switch on at N2 = {} every time (p = 0)", bilevel.n2);
  return fmt::format("switch on at N1 = {} with probability p = {}, otherwise at N2 = {}", bilevel.n1,
                     format_number(bilevel.p), bilevel.n2);
}

/// "run 4 servers and switch on at N = 7". Any setting that has no phrase of its own reads "set NAME = VALUE".
std::string advice(const Scenario& scenario, Settings settings) {
  const System system = with(scenario, settings).system;
  settings = effective_settings(scenario, settings);
  if (settings.empty()) return "change nothing: with this warm minimum, the searched fields have no effect";
  const auto take = [&](std::initializer_list<std::string_view> paths) {
    return 0 < std::erase_if(settings, [&](const Setting& setting) {
             return std::ranges::find(paths, setting.path) != paths.end();
           });
  };
  std::vector<std::string> steps;
  const auto servers = std::ranges::find(settings, "servers", &Setting::path);
  if (servers != settings.end()) {
    steps.push_back("run " + short_settings(scenario, {*servers}));
    settings.erase(servers);
  }
  const Policy policy = system.policy.value_or(Policy{});
  if (policy.n && take({"policy.N"})) steps.push_back(fmt::format("switch on at N = {}", *policy.n));
  if (policy.bilevel && take({"policy.p", "policy.N1", "policy.N2"})) steps.push_back(bilevel_advice(*policy.bilevel));
  if (!settings.empty()) steps.push_back("set " + short_settings(scenario, settings));
  return in_words(steps);
}

std::string capitalised(std::string text) {
  if (!text.empty()) text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

std::string money(const Estimate& estimate, const Scenario& scenario) {
  return format_quantity(estimate, Dimension::cost_per_time, scenario.time_unit);
}

Estimate negated(const Estimate& estimate) { return {-estimate.value, -estimate.high, -estimate.low}; }

const Estimate* cost_of(const Row& row) { return find_estimate(row.metrics, {MetricKind::cost_rate}); }

std::string today_sentence(const OptimizeResult& result, const Row& today) {
  const Scenario& scenario = result.scenario;
  if (result.keeps_baseline) {
    return scenario.system.schedule.empty() ? "" : "The search tried flat counts only; `nstar plan` tunes a rota.";
  }
  const Settings effective = effective_settings(scenario, today.settings);
  if (result.best && (result.best->settings == today.settings ||
                      (!effective.empty() && effective_settings(scenario, result.best->settings) == effective))) {
    return "That is today's setting: keep it.";
  }
  const std::string subject = effective.empty() ? "today's setting" : "today's " + short_settings(scenario, effective);
  const Estimate* cost = cost_of(today);
  if (cost == nullptr) {
    const bool at_fault = today.status == Status::unstable || today.status == Status::invalid;
    return fmt::format("{} {}.", capitalised(subject),
                       at_fault ? fmt::format("is {}", name(today.status)) : "was not measured");
  }
  const std::string standing = "costs " + format_estimate(*cost);
  if (!result.saving) return fmt::format("{} {}.", capitalised(subject), standing);
  const Estimate& saving = *result.saving;
  if (saving.low > 0) {
    return fmt::format("It saves {} ({}%) against {}, which {}.", money(saving, scenario),
                       format_number(100 * saving.value / cost->value, 2), subject, standing);
  }
  if (saving.high < 0) {
    return fmt::format("That is {} more than {}, which {}.", money(negated(saving), scenario), subject, standing);
  }
  return fmt::format("That is no measurable change from {}, which {}.", subject, standing);
}

/// Empty unless the unit of time is too short to judge a price by.
std::string hourly_sentence(const OptimizeResult& result) {
  const auto per_hour = hourly_factor(result.scenario.time_unit);
  const Estimate* cost = result.best ? cost_of(*result.best) : nullptr;
  if (cost == nullptr || !per_hour) return "";
  const bool saves = result.saving && result.saving->low > 0;
  return fmt::format("By the hour, it costs {}{}.", format_number(cost->value * *per_hour, 4),
                     saves ? " and saves " + format_number(result.saving->value * *per_hour, 4) : "");
}

std::string always_on_sentence(const AlwaysOn& always_on, const Scenario& scenario) {
  const Estimate& extra = always_on.extra_cost;
  if (extra.high < 0 && always_on.row.status != Status::infeasible) {
    return fmt::format("Never switching off would be cheaper still, by {}{}.", money(negated(extra), scenario),
                       scenario.system.cost.running == 0 ? ", since cost.running puts no price on being on" : "");
  }
  return extra.low > 0 ? fmt::format("Never switching off would cost {} more.", money(extra, scenario)) : "";
}

std::string promise_sentence(const OptimizeResult& result) {
  std::vector<std::string> ranges;
  ranges.reserve(result.ranges.size());
  for (const SearchedRange& range : result.ranges) {
    if (range.automatic && range.min == range.max && is_idle_field(result.scenario.system, range.path)) continue;
    ranges.push_back(
        fmt::format("{} from {} to {}", short_path(range.path), format_number(range.min), format_number(range.max)));
  }
  const std::string effort = result.method == Method::exact || result.search_customers == 0
                                 ? ""
                                 : fmt::format(", on {} million customers",
                                               format_number(static_cast<double>(result.search_customers) / 1e6, 3));
  const bool all_are_idle = ranges.empty() && !result.ranges.empty();
  if (all_are_idle) return "";
  std::string searched = fmt::format("Searched {}{}.", ranges.empty() ? "nothing" : in_words(ranges), effort);
  if (!result.best) return searched;
  if (result.guarantee == Guarantee::none) {
    return fmt::format("{} This is the best found, with no guarantee{}{}.", searched,
                       result.guarantee_reason.empty() ? "" : ": ", result.guarantee_reason);
  }
  const RunSettings& run = result.scenario.run;
  const std::string basis = result.method == Method::exact
                                ? "By the exact figures"
                                : fmt::format("With {}% confidence", format_number(100 * run.confidence));
  return fmt::format("{} {}, no {}setting {}is more than {}% cheaper.", searched, basis,
                     result.guarantee == Guarantee::global ? "" : "nearby ",
                     result.scenario.constraints.empty() ? "" : "that meets the limits with a margin ",
                     format_number(100 * run.tolerance));
}

/// Empty if the constraint does not bind.
std::string binding_sentence(const ConstraintReport& report, const Scenario& scenario) {
  if ((!report.binds && !report.relaxed_saving) || report.relaxed_limit == report.constraint.limit) return "";
  const std::string easing = fmt::format(
      "The limit on {} binds. Easing it to {}", name(report.constraint.metric),
      format_quantity(report.relaxed_limit, info(report.constraint.metric.kind).dimension, scenario.time_unit));
  if (!report.relaxed_saving || report.relaxed_saving->low <= 0) return easing + " would save nothing measurable.";
  return fmt::format("{} would save another {}, at {}.", easing, money(*report.relaxed_saving, scenario),
                     short_settings(scenario, effective_settings(scenario, report.relaxed_settings)));
}

bool have_same_figures(const Row& a, const Row& b) {
  return std::equal(a.metrics.begin(), a.metrics.end(), b.metrics.begin(), b.metrics.end(),
                    [](const auto& x, const auto& y) { return x.second.value == y.second.value; });
}

/// The first few runners-up that are real alternatives. One is passed over if it differs from an earlier row only in
/// continuous fields, or has the very same figures, as when it differs only in a field with no effect.
std::vector<std::size_t> distinct_runners_up(const OptimizeResult& result) {
  constexpr std::size_t most_rows = 4;
  const auto discrete_part = [&](Settings settings) {
    for (const SearchedRange& range : result.ranges) {
      std::erase_if(settings, [&](const Setting& setting) { return range.continuous && setting.path == range.path; });
    }
    return settings;
  };
  std::vector<Settings> seen;
  if (result.best) seen.push_back(discrete_part(result.best->settings));
  std::vector<const Row*> shown;
  for (const Row& row : result.candidates) {
    if (result.best && row.settings == result.best->settings) shown.push_back(&row);
  }
  std::vector<std::size_t> distinct;
  for (const std::size_t index : result.runners_up) {
    const Row& row = result.candidates.at(index);
    if (std::ranges::any_of(shown, [&](const Row* other) { return have_same_figures(*other, row); })) continue;
    const Settings part = discrete_part(row.settings);
    if (distinct.size() == most_rows || (!part.empty() && std::ranges::count(seen, part) > 0)) continue;
    seen.push_back(part);
    shown.push_back(&row);
    distinct.push_back(index);
  }
  return distinct;
}

}  // namespace

std::string short_path(const std::string& path) {
  constexpr std::string_view prefix = "policy.";
  return path.starts_with(prefix) ? path.substr(prefix.size()) : path;
}

std::string recommendation(const OptimizeResult& result) {
  if (result.keeps_baseline) {
    return fmt::format("Keep today's {}: it meets the constraints, and the search found nothing cheaper that does.",
                       result.scenario.system.schedule.empty() ? "setting" : "rota");
  }
  if (result.best) {
    const std::string steps = advice(result.scenario, result.best->settings);
    if (result.interrupted) return "The best so far: " + steps + ".";
    if (result.best->status == Status::feasible) return capitalised(steps) + ".";
    return "Not shown to meet the constraints, but the best found: " + steps + ".";
  }
  std::string verdict =
      result.interrupted ? "No setting had been shown to meet the constraints yet."
      : result.closest && (result.closest->status == Status::undecided || result.guarantee == Guarantee::none)
          ? "No setting could be shown to meet the constraints."
      : result.closest ? "No setting meets the constraints."
                       : "No setting that was searched is valid and stable.";
  if (!result.closest) return verdict;
  const Settings closest = effective_settings(result.scenario, result.closest->settings);
  return closest.empty() ? verdict
                         : fmt::format("{} The closest is {}.", verdict, short_settings(result.scenario, closest));
}

std::vector<std::string> cost_sentences(const OptimizeResult& result) {
  std::vector<std::string> sentences;
  const std::optional<Row>& chosen = result.answer();
  if (const Estimate* cost = chosen ? cost_of(*chosen) : nullptr) {
    sentences.push_back(fmt::format("It costs {}.", money(*cost, result.scenario)));
  }
  if (result.baseline) sentences.push_back(today_sentence(result, *result.baseline));
  sentences.push_back(hourly_sentence(result));
  if (result.best && result.baseline && result.baseline->status == Status::infeasible) {
    sentences.emplace_back("Today's setting breaks a constraint.");
  }
  if (result.baseline && result.baseline->status == Status::undecided && result.saving && result.saving->value < 0) {
    sentences.emplace_back("Today's setting could not be shown to meet the constraints.");
  }
  std::erase(sentences, "");
  return sentences;
}

std::vector<std::string> search_sentences(const OptimizeResult& result) {
  const Scenario& scenario = result.scenario;
  auto sentences = mapped(result.constraints, [&](const auto& report) { return binding_sentence(report, scenario); });
  if (result.always_on) sentences.push_back(always_on_sentence(*result.always_on, scenario));
  sentences.push_back(promise_sentence(result));
  std::erase(sentences, "");
  return sentences;
}

Table runners_up(const OptimizeResult& result) {
  const std::vector<std::size_t> shown = distinct_runners_up(result);
  const std::vector<Row> rows = mapped(shown, [&](std::size_t index) { return result.candidates[index]; });
  std::vector<Metric> metrics{{MetricKind::cost_rate}};
  add_once(metrics, result.frontier_metric);
  for (const Constraint& constraint : result.scenario.constraints) add_once(metrics, constraint.metric);

  Table table = row_table(rows, metrics, result.scenario.time_unit, false);
  for (Table::Heading& heading : table.columns) heading.title = short_path(heading.title);
  table.columns.push_back({""});
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (std::ranges::count(result.as_good, shown[i]) > 0) {
      table.rows[i].emplace_back("as good, within the tolerance");
    } else if (rows[i].status == Status::undecided) {
      table.rows[i].emplace_back("may break a constraint");
    }
  }
  return table;
}

}  // namespace nstar::core
