// One function for each command: it reads the options, runs the study, and keeps the result.
#include <algorithm>
#include <set>

#include "api/state.hpp"
#include "fields/keys.hpp"
#include "input/arguments.hpp"

namespace nstar {
namespace core {
namespace {

/// The last step before a study runs, of which it tells the host.
StudyOptions begin_study(const Scenario& scenario, const Options& options, const Host& host) {
  if (options.method != "simulate" && options.method != "exact") {
    throw InputError("nstar: the method cannot be " + in_quotes(options.method) + "; use simulate or exact");
  }
  StudyOptions chosen;
  chosen.method = options.method == "exact" ? Method::exact : Method::simulate;
  chosen.all_metrics = parse_metric_lists(scenario, options.metrics, chosen.metrics);
  chosen.resources = resources_of(options, host);
  host.before_study();
  return chosen;
}

/// `study` is called with the inner scenario and the StudyOptions.
template <class Study>
Result run_study(const nstar::Scenario& scenario, const Options& options, const Study& study,
                 std::vector<Axis> axes = {}) {
  const auto& loaded = Access::state(scenario);
  return with_public_errors(loaded.get(), [&] {
    AnyResult result = study(loaded->scenario, begin_study(loaded->scenario, options, loaded->host));
    return Access::result(loaded, loaded->host, std::move(result), std::move(axes));
  });
}

/// Each goes by its `name` if those tell them all apart, and otherwise by its file.
std::vector<Variant> as_variants(const std::vector<nstar::Scenario>& scenarios) {
  std::vector<Variant> variants;
  std::set<std::string> names;
  for (const nstar::Scenario& scenario : scenarios) {
    const auto& loaded = Access::state(scenario);
    const Scenario& inner = loaded->scenario;
    variants.push_back({inner.name.empty() ? loaded->file : inner.name, std::make_shared<const Scenario>(inner)});
    names.insert(variants.back().name);
  }
  if (names.size() == variants.size()) return variants;
  for (std::size_t i = 0; i < variants.size(); ++i) variants[i].name = Access::state(scenarios[i])->file;
  return variants;
}

CompareResult compare_files(const std::vector<nstar::Scenario>& scenarios, const StudyOptions& options) {
  const std::vector<Variant> files = as_variants(scenarios);
  try {
    CompareResult result = compare(files, options);
    if (std::ranges::any_of(files, [](const Variant& file) { return !file.scenario->variants.empty(); })) {
      result.warnings.emplace_back("the files are compared without their variants; to see those, name one file alone");
    }
    return result;
  } catch (const VariantError& error) {
    throw Access::state(scenarios.at(error.index()))->locate(error.fault());
  }
}

void apply_fit_setting(const std::string& setting, LogRequest& request, std::uint64_t& seed) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) {
    throw InputError("nstar: the setting " + in_quotes(setting) + " has no value; write NAME=VALUE, such as unit=ms");
  }
  const std::string key = normal_key(setting.substr(0, equals));
  const std::string value = setting.substr(equals + 1);
  DataSource& source = request.source;
  std::map<std::string_view, std::string*> texts{{"column", &source.column},
                                                 {"service_column", &request.service_column},
                                                 {"service_unit", &request.service_unit},
                                                 {"start_column", &source.start},
                                                 {"end_column", &source.end}};
  for_each_field(source, [&](const Field& field, std::string& text) {
    if (has_word(split_words(keys_of_any_file, ' '), field.name)) texts.emplace(field.name, &text);
  });
  if (texts.contains(key)) {
    *texts.at(key) = value;
  } else if (key == "where") {
    const std::size_t split = value.find('=');
    if (split == std::string::npos)
      throw InputError("nstar: --where " + in_quotes(value) + " has no value; write COLUMN=VALUE, such as queue=sales");
    source.where.emplace_back(value.substr(0, split), value.substr(split + 1));
  } else if (key == "unit") {
    request.unit = parse_unit(value);
  } else if (key == "seed") {
    seed = parse_seed(value);
  } else {
    Words known{"where", "unit", "seed"};
    for (const auto& [name, text] : texts) known.push_back(name);
    throw InputError("nstar: fit has no setting " + in_quotes(key) + "; " + suggestion(key, known));
  }
}

}  // namespace

Resources resources_of(const Options& options, const Host& host) {
  const int threads = options.threads == 0 ? 0 : parse_threads(std::to_string(options.threads));
  return {threads, options.stop_requested, options.progress, host.cluster};
}

Result fit_on(const Host& host, const std::vector<std::string>& logs, const std::vector<std::string>& settings,
              const Options& options) {
  return with_public_errors(nullptr, [&] {
    LogRequest request{.source = {.files = logs}, .read_file = host.read_file};
    std::uint64_t seed = RunSettings{}.seed;
    for (const std::string& setting : settings) apply_fit_setting(setting, request, seed);
    const ArrivalLog log = read_log(request);
    return Access::result(nullptr, host, fit(log, seed, begin_study({}, options, host)));
  });
}

}  // namespace core

inline namespace v1 {

Result optimize(const Scenario& scenario, const Options& options) {
  return core::run_study(scenario, options, core::optimize);
}
Result evaluate(const Scenario& scenario, const Options& options) {
  return core::run_study(scenario, options, core::evaluate);
}
Result plan(const Scenario& scenario, const Options& options) { return core::run_study(scenario, options, core::plan); }
Result transient(const Scenario& scenario, const Options& options) {
  return core::run_study(scenario, options, core::transient);
}
Result check(const Scenario& scenario) { return core::run_study(scenario, {}, core::check); }

Result compare(const Scenario& scenario, const Options& options) {
  return core::run_study(scenario, options, [](const auto&... given) { return core::compare(given...); });
}

Result compare_scenarios(const std::vector<Scenario>& scenarios, const Options& options) {
  if (scenarios.empty()) throw InputError("nstar: there is nothing to compare; give at least one scenario");
  if (scenarios.size() == 1) return compare(scenarios.front(), options);
  const auto study = [&](const auto& /*first*/, const auto& chosen) { return core::compare_files(scenarios, chosen); };
  return core::run_study(scenarios.front(), options, study);
}

Result sweep(const Scenario& scenario, const std::vector<std::string>& axes, const Options& options) {
  if (axes.empty()) throw InputError("nstar: sweep needs something to vary; give an axis such as policy.N=1..10");
  const core::LoadedScenario& loaded = *Access::state(scenario);
  const auto parsed = core::with_public_errors(&loaded, [&] { return parse_axes(loaded.scenario, axes); });
  const auto study = [&](const auto& inner, const auto& chosen) { return core::sweep(inner, parsed, chosen); };
  return core::run_study(scenario, options, study, parsed);
}

Result fit(const std::vector<std::string>& logs, const std::vector<std::string>& settings, const Options& options) {
  return core::fit_on({}, logs, settings, options);
}

}  // namespace v1
}  // namespace nstar
