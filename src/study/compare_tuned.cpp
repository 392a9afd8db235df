#include "study/compare_tuned.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/fields.hpp"
#include "optimize/space/space.hpp"
#include "study/common.hpp"
#include "study/optimize.hpp"
#include "study/time_limit.hpp"

namespace nstar::core {
namespace {

/// One scenario on its way through the search to the comparison.
struct TunedEntry {
  std::string name;
  Scenario scenario;
  bool is_searched = true;
  std::vector<std::string> warnings{};
  /// The best or the closest setting, with the search's status and figures.
  Row answer{};
};

/// What the searches have come to, together.
struct TuningEffort {
  Count customers = 0;
  bool interrupted = false;
};

/// So that a search that cannot start is refused before any other has run.
void check_searches(std::vector<TunedEntry>& entries, Method method) {
  std::optional<VariantError> first_excused;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    TunedEntry& entry = entries[i];
    try {
      if (entry.is_searched) search::initial_space(entry.scenario, method == Method::exact);
    } catch (const ScenarioError& error) {
      // "Always on" is worth a place among policies, even where servers have no price to tune their number by.
      if (!entry.scenario.search.empty() || entry.scenario.system.policy) throw VariantError(error.fault(), i);
      if (!first_excused) first_excused.emplace(error.fault(), i);
      entry.is_searched = false;
      entry.warnings = {fmt::format("it is compared as it stands, since {}", error.what())};
    }
  }
  if (first_excused && std::ranges::none_of(entries, &TunedEntry::is_searched)) throw VariantError(*first_excused);
}

/// Progress goes on from the customers of the earlier steps, and a time limit leaves the later steps their shares.
StudyOptions options_of_step(StudyOptions options, Count customers_before, std::ptrdiff_t later_steps) {
  Resources& resources = options.resources;
  if (const TimeLimit* limit = TimeLimit::within(resources.stop_requested)) {
    resources.stop_requested = limit->part(1 / static_cast<double>(later_steps + 1));
  }
  return counting_from(customers_before, std::move(options));
}

/// The comparison goes on with the values that it has, which for fields that were left out are stand-ins.
void leave_untuned(TunedEntry& entry, std::string warning) {
  for (const SearchField& field : entry.scenario.search) {
    if (const auto value = value_if_any(entry.scenario, field.path)) {
      entry.answer.settings.push_back({field.path, *value});
    }
  }
  entry.warnings.push_back(std::move(warning));
}

void take_answer(TunedEntry& entry, const OptimizeResult& found) {
  for (const std::string& warning : found.warnings) {
    if (!warning.starts_with("interrupted: ")) entry.warnings.push_back(warning);
  }
  const std::optional<Row>& answer = found.answer();
  if (!answer) {
    return leave_untuned(entry, found.interrupted ? "interrupted: the search had no setting yet, so it is not tuned"
                                                  : "no setting that was searched is valid and stable");
  }
  entry.answer = *answer;
  if (!found.keeps_baseline) entry.scenario = with(std::move(entry.scenario), answer->settings);
  if (found.interrupted) {
    entry.warnings.emplace_back("interrupted: the search was cut short, and may have missed a better setting");
  } else if (!found.best) {
    entry.warnings.emplace_back("no setting was found to meet the constraints, so it is compared at the closest");
  }
}

void tune_entry(TunedEntry& entry, const RunSettings& run, StudyOptions options, TuningEffort& effort) {
  Scenario searched = entry.scenario;
  searched.run = run;
  // The metrics that the options name are for the comparison, and would only lengthen the search.
  options.metrics.clear();
  options.all_metrics = false;
  options.distributions = false;
  options.explains = false;
  try {
    const OptimizeResult found = optimize(searched, options);
    effort.customers += found.customers;
    effort.interrupted = effort.interrupted || found.interrupted;
    take_answer(entry, found);
  } catch (const ScenarioError& error) {
    // As in a plain comparison, one that is overloaded is marked, and the rest go on.
    if (error.fault().kind != Fault::Kind::unstable) throw;
    leave_untuned(entry, fmt::format("it is not tuned: {}", error.what()));
  }
}

/// The search runs a setting near a limit for far longer than the comparison does, and also tries it under `robust`.
void add_findings(ComparedVariant& compared, const TunedEntry& entry) {
  Row& row = compared.row;
  row.settings = entry.answer.settings;
  if (entry.answer.metrics.empty()) return;
  const bool may_fail_a_what_if = row.status == Status::feasible && !entry.scenario.robust.empty();
  if (row.status == Status::undecided || may_fail_a_what_if) row.status = entry.answer.status;
  // The comparison was stopped before it had any figures of its own.
  if (row.metrics.empty() && row.status != Status::unstable && row.status != Status::invalid) {
    row.metrics = entry.answer.metrics;
  }
}

/// Each warning stands once, with the names of those that it concerns unless that is all of them.
void warn_of_entries(CompareResult& result, const std::vector<TunedEntry>& entries) {
  for (const TunedEntry& entry : entries) {
    for (const std::string& warning : entry.warnings) {
      if (std::ranges::count(result.warnings, warning) > 0) continue;
      Words names;
      for (const TunedEntry& other : entries) {
        if (std::ranges::count(other.warnings, warning) > 0) names.push_back(other.name);
      }
      warn(result, names.size() == entries.size() ? warning : fmt::format("{}: {}", listed(names, "and"), warning));
    }
  }
}

CompareResult compare_entries(const std::vector<TunedEntry>& entries, const StudyOptions& options) {
  const auto as_variant = [](const TunedEntry& entry) {
    auto scenario = std::make_shared<Scenario>(entry.scenario);
    scenario->left_out.clear();
    return Variant{entry.name, std::move(scenario)};
  };
  return compare(mapped(entries, as_variant), options);
}

CompareResult tune_and_compare(std::vector<TunedEntry> entries, const Scenario& given, const StudyOptions& options) {
  const auto has_other_unit = [&](const TunedEntry& entry) { return entry.scenario.time_unit != given.time_unit; };
  // The comparison refuses these at once, which spares the searches.
  if (std::ranges::any_of(entries, has_other_unit)) return compare_entries(entries, options);
  check_searches(entries, options.method);

  TuningEffort effort;
  std::ptrdiff_t later_steps = std::ranges::count_if(entries, &TunedEntry::is_searched);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!entries[i].is_searched) continue;
    try {
      tune_entry(entries[i], given.run, options_of_step(options, effort.customers, later_steps--), effort);
    } catch (const ScenarioError& error) {
      throw VariantError(error.fault(), i);
    }
  }

  CompareResult result = compare_entries(entries, options_of_step(options, effort.customers, 0));
  result.scenario = given;
  result.customers += effort.customers;
  result.interrupted = result.interrupted || effort.interrupted;
  result.precision_met = result.precision_met && !result.interrupted;
  for (std::size_t i = 0; i < entries.size(); ++i) add_findings(result.variants[i], entries[i]);
  warn_of_entries(result, entries);
  return result;
}

}  // namespace

CompareResult compare_tuned(const std::vector<Variant>& scenarios, const StudyOptions& options) {
  const auto as_entry = [](const Variant& one) { return TunedEntry{one.name, *one.scenario}; };
  return tune_and_compare(mapped(scenarios, as_entry), *scenarios.at(0).scenario, options);
}

CompareResult compare_tuned(const Scenario& scenario, const std::vector<ChangedPaths>& changes,
                            const StudyOptions& options) {
  if (scenario.variants.empty()) return compare(scenario, options);  // which says that there is nothing to compare
  std::vector<TunedEntry> entries{{"Baseline", scenario}};
  entries.front().scenario.robust.clear();
  for (std::size_t i = 0; i < scenario.variants.size(); ++i) {
    const Variant& variant = scenario.variants[i];
    VariantSearch search = search_of_variant(scenario, *variant.scenario, changes.at(i));
    entries.push_back(
        {variant.name, *variant.scenario, !search.fields || !search.fields->empty(), std::move(search.warnings)});
    if (search.fields) entries.back().scenario.search = std::move(*search.fields);
  }
  try {
    CompareResult result = tune_and_compare(std::move(entries), scenario, options);
    if (!scenario.robust.empty()) {
      warn(result,
           "`robust` is not used: each variant is tuned for itself alone, and so is the baseline, to keep them alike; "
           "to keep it, compare separate files");
    }
    return result;
  } catch (const VariantError& error) {
    blame_variant(error, scenario);
  }
}

}  // namespace nstar::core
