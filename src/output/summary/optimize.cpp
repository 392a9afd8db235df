// The result of `optimize`, for any format that people read.
#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/capacity.hpp"
#include "model/fields.hpp"
#include "model/periods.hpp"
#include "model/rota.hpp"
#include "model/validity.hpp"
#include "output/numbers.hpp"
#include "output/summary/controller_terms.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

/// "a", "a and b", "a, b and c".
std::string in_words(const std::vector<std::string>& parts) { return listed(Words(parts.begin(), parts.end()), "and"); }

std::string bilevel_advice(const Bilevel& bilevel) {
  if (bilevel.n1 == bilevel.n2) return fmt::format("switch on at N1 = N2 = {}", bilevel.n1);
  if (bilevel.p == 1) return fmt::format("switch on at N1 = {} every time (p = 1)", bilevel.n1);
  if (bilevel.p == 0) return fmt::format("switch on at N2 = {} every time (p = 0)", bilevel.n2);
  return fmt::format("switch on at N1 = {} with probability p = {}, otherwise at N2 = {}", bilevel.n1,
                     format_number(bilevel.p), bilevel.n2);
}

/// "run 4 servers and switch on at N = 7". Any setting that has no phrase of its own reads "set NAME = VALUE".
std::string advice(const Scenario& scenario, Settings settings) {
  if (has_autoscaler(scenario.system)) {
    const std::vector<std::string> changes = change_clauses(scenario, settings);
    return changes.empty() ? "leave the autoscaler as it is" : in_words(changes);
  }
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
    steps.push_back((scales_up_to_servers(scenario) ? "run at most " : "run ") + short_settings(scenario, {*servers}));
    settings.erase(servers);
  }
  const Policy policy = system.policy.value_or(Policy{});
  if (policy.n && take({"policy.N"})) steps.push_back(fmt::format("switch on at N = {}", *policy.n));
  if (policy.bilevel && take({"policy.p", "policy.N1", "policy.N2"})) steps.push_back(bilevel_advice(*policy.bilevel));
  if (!settings.empty()) steps.push_back("set " + short_settings(scenario, settings));
  return in_words(steps);
}

std::string money(const Estimate& estimate, const Scenario& scenario) {
  // With periods, a figure that has no interval is for this log alone, and its cents would promise too much.
  if (periods_of(scenario.system) != nullptr && estimate.low == estimate.high) {
    return format_rounded(estimate.value, Dimension::cost_per_time, scenario);
  }
  return format_quantity(estimate, Dimension::cost_per_time, scenario);
}

Estimate negated(const Estimate& estimate) { return {-estimate.value, -estimate.high, -estimate.low}; }

const Estimate* cost_of(const Row& row) { return find_estimate(row.metrics, {MetricKind::cost_rate}); }

std::string today_sentence(const OptimizeResult& result, const Row& today) {
  const Scenario& scenario = result.scenario;
  if (result.keeps_baseline) {
    return !has_rota(scenario.system) ? "" : "The search tried flat counts only; `nstar plan` tunes a rota.";
  }
  const Settings effective = effective_settings(scenario, today.settings);
  if (result.best && (result.best->settings == today.settings ||
                      (!effective.empty() && effective_settings(scenario, result.best->settings) == effective))) {
    return "That is today's setting: keep it.";
  }
  if (result.closest && !today.metrics.empty() && !has_change(result)) return "That is today's setting.";
  // The table of changes lists several settings better than a sentence can.
  const std::string subject =
      effective.empty() || (effective.size() > 1 && (has_change(result) || has_autoscaler(scenario.system)))
          ? "today's setting"
          : "today's " + short_settings(scenario, effective);
  const Estimate* cost = cost_of(today);
  if (cost == nullptr) {
    const bool at_fault = today.status == Status::unstable || today.status == Status::invalid;
    return fmt::format("{} {}.", capitalised(subject),
                       at_fault ? fmt::format("is {}", name(today.status)) : "was not measured");
  }
  const std::string standing =
      "costs " + with_currency(estimate_cell(today.metrics, {MetricKind::cost_rate}, scenario), scenario);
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
  const auto hourly = by_the_hour(result.scenario);
  const Estimate* cost = result.best ? cost_of(*result.best) : nullptr;
  if (cost == nullptr || !hourly) return "";
  const auto amount = [&](double value) {
    return with_currency(format_number(value * hourly->cost_scale, 4), *hourly);
  };
  const bool saves = result.saving && result.saving->low > 0;
  return fmt::format("By the hour, it costs {}{}.", amount(cost->value),
                     saves ? " and saves " + amount(result.saving->value) : "");
}

std::string always_on_sentence(const AlwaysOn& always_on, const Scenario& scenario) {
  const Estimate& extra = always_on.extra_cost;
  if (extra.high < 0 && always_on.row.status != Status::infeasible) {
    return fmt::format("Never switching off would be cheaper still, by {}{}.", money(negated(extra), scenario),
                       scenario.system.cost.running == 0 ? ", since cost.running puts no price on being on" : "");
  }
  return extra.low > 0 ? fmt::format("Never switching off would cost {} more.", money(extra, scenario)) : "";
}

/// Only steady arrivals earn a plain confidence: a log is one sample, and a few periods give only a rough bound.
std::string guarantee_sentence(const OptimizeResult& result) {
  const Scenario& scenario = result.scenario;
  const std::string_view nearby = result.guarantee == Guarantee::global ? "" : "nearby ";
  const std::string tolerance = format_number(100 * scenario.run.tolerance);
  if (periods_of(scenario.system) != nullptr && !scenario.constraints.empty()) {
    return fmt::format(
        "The limits are expected to hold {} like these. Of the settings {}for which that can be shown, this one costs "
        "the least on this log, to within {}%.",
        in_periods_text("", scenario), nearby.empty() ? "" : "tried ", tolerance);
  }
  const std::string basis = result.method == Method::exact ? "By the exact figures"
                            : periods_of(scenario.system) != nullptr || is_one_log(scenario)
                                ? "On this log"
                                : fmt::format("With {}% confidence", format_number(100 * scenario.run.confidence));
  return fmt::format("{}, no {}setting {}is more than {}% cheaper.", basis, nearby,
                     scenario.constraints.empty() ? "" : "that meets the limits with a margin ", tolerance);
}

std::string promise_sentence(const OptimizeResult& result) {
  std::vector<std::string> ranges;
  ranges.reserve(result.ranges.size());
  for (const SearchedRange& range : result.ranges) {
    if (range.automatic && range.min == range.max && is_idle_field(result.scenario.system, range.path)) continue;
    ranges.push_back(fmt::format("{} from {} to {}", short_path(range.path),
                                 setting_text(result.scenario, {range.path, range.min}),
                                 setting_text(result.scenario, {range.path, range.max})));
  }
  const std::string effort = result.method == Method::exact || result.search_customers == 0
                                 ? ""
                                 : fmt::format(", on {} customers", format_count(result.search_customers));
  const bool all_are_idle = ranges.empty() && !result.ranges.empty();
  if (all_are_idle) return "";
  std::string searched = fmt::format("Searched {}{}.", ranges.empty() ? "nothing" : in_words(ranges), effort);
  if (!result.best) return searched;
  if (result.guarantee == Guarantee::none) {
    return fmt::format("{} This is the best found, with no guarantee{}{}.", searched,
                       result.guarantee_reason.empty() ? "" : ": ", result.guarantee_reason);
  }
  return searched + " " + guarantee_sentence(result);
}

/// Empty if the constraint does not bind.
std::string binding_sentence(const ConstraintReport& report, const Scenario& scenario) {
  if ((!report.binds && !report.relaxed_saving) || report.relaxed_limit == report.constraint.limit) return "";
  const std::string easing =
      fmt::format("The limit on {} binds{}. Easing it to {}", name(report.constraint.metric),
                  report.variant.empty() ? "" : " under " + in_quotes(report.variant),
                  format_quantity(report.relaxed_limit, info(report.constraint.metric.kind).dimension, scenario));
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

std::string recommendation(const OptimizeResult& result) {
  if (result.keeps_baseline) {
    return fmt::format("Keep today's {}: it meets the constraints, and the search found nothing cheaper that does.",
                       has_rota(result.scenario.system) ? "rota" : "setting");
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
  if (has_autoscaler(result.scenario.system)) {
    return fmt::format("{} The closest is to {}.", verdict, advice(result.scenario, result.closest->settings));
  }
  const Settings closest = effective_settings(result.scenario, result.closest->settings);
  return closest.empty() ? verdict
                         : fmt::format("{} The closest is {}.", verdict, short_settings(result.scenario, closest));
}

std::vector<std::string> cost_sentences(const OptimizeResult& result) {
  std::vector<std::string> sentences;
  const std::optional<Row>& chosen = result.answer();
  if (chosen) sentences.push_back(new_behavior_sentence(result.scenario, chosen->settings));
  if (const Estimate* cost = chosen ? cost_of(*chosen) : nullptr) {
    sentences.push_back(fmt::format("It costs {}.", money(*cost, result.scenario)));
  }
  if (result.baseline) sentences.push_back(today_sentence(result, *result.baseline));
  sentences.push_back(hourly_sentence(result));
  sentences.push_back(worsening_sentence(result));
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

Table candidate_table(const OptimizeResult& result) {
  const auto is_best = [&](const Row& row) { return result.best && row.settings == result.best->settings; };
  std::vector<Row> rows = result.candidates;
  std::ranges::stable_sort(rows, {}, [&](const Row& row) {
    const Estimate* cost = cost_of(row);
    return std::tuple(!is_best(row), row.status != Status::feasible, row.status != Status::undecided,
                      cost != nullptr ? cost->value : infinity);
  });
  Table table = setting_table(rows, metrics_worth_showing(rows), result.scenario, true);
  const auto status = std::ranges::find(table.columns, "Status", &Table::Heading::title) - table.columns.begin();
  if (!rows.empty() && is_best(rows.front())) table.rows.front().at(static_cast<std::size_t>(status)) = "recommended";
  table.note = robust_status_note(result.scenario);
  return table;
}

Table runners_up(const OptimizeResult& result) {
  std::vector<std::size_t> shown = distinct_runners_up(result);
  // The table of changes has today's figures already, from a longer run.
  if (result.baseline && has_change(result)) {
    const Settings& today = result.baseline->settings;
    std::erase_if(shown, [&](std::size_t index) { return result.candidates[index].settings == today; });
  }
  const std::vector<Row> rows = mapped(shown, [&](std::size_t index) { return result.candidates[index]; });
  std::vector<Metric> metrics{{MetricKind::cost_rate}};
  add_once(metrics, result.frontier_metric);
  for (const Constraint& constraint : result.scenario.constraints) add_once(metrics, constraint.metric);

  Table table = setting_table(rows, metrics, result.scenario, false);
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
