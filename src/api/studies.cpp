// One function for each command but compare: it reads the options, runs the study, and keeps the result.
#include <map>

#include <fmt/format.h>

#include "api/standing.hpp"
#include "api/state.hpp"
#include "fields/keys.hpp"
#include "input/arguments.hpp"
#include "input/sweep_grid.hpp"
#include "study/time_limit.hpp"

namespace nstar {
namespace core {
namespace {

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

void check_can_report(std::string_view command, const Options& options) {
  const auto refuse_unless = [&](std::string_view word, const Words& commands) {
    const auto is_word = [&](std::string_view other) { return same_key(other, word); };
    const auto names_it = [&](const std::string& list) { return std::ranges::any_of(split_words(list, ','), is_word); };
    if (has_word(commands, command) || std::ranges::none_of(options.metrics, names_it)) return;
    throw nstar::NotSupported(
        fmt::format("--metrics: {} does not report {}; use {}", command, word, listed(commands, "or")));
  };
  refuse_unless("distributions", {"evaluate", "compare", "sweep", "transient"});
  refuse_unless(info(MetricKind::gaussian_distance).name, {"evaluate", "sweep"});
}

StudyOptions begin_study(const Scenario& scenario, const Options& options, const Host& host, bool is_plan) {
  const Words methods = split_words(method_names, ' ');
  const auto method = std::ranges::find(methods, options.method);
  if (method == methods.end())
    throw InputError("nstar: the method cannot be " + in_quotes(options.method) + "; use " + listed(methods, "or"));
  StudyOptions chosen;
  chosen.method = static_cast<Method>(method - methods.begin());
  if (chosen.method == Method::steady && !is_plan)
    throw nstar::NotSupported("nstar: only plan takes the method steady; use simulate or exact");
  std::vector<std::string> lists = options.metrics;
  chosen.distributions = take_distributions(lists);
  chosen.all_metrics = parse_metric_lists(scenario, lists, chosen.metrics);
  chosen.resources = resources_of(options, host);
  host.before_study();
  return chosen;
}

AnyResult end_study(AnyResult result, const Options& options) {
  const TimeLimit* limit = TimeLimit::within(options.stop_requested);
  if (limit == nullptr) return result;
  std::visit([&](ResultBase& each) { limit->explain(each); }, result);
  auto* optimized = std::get_if<OptimizeResult>(&result);
  if (optimized != nullptr && optimized->timed_out && optimized->guarantee_reason.ends_with("interrupted")) {
    optimized->guarantee_reason = limit->reason();
  }
  return result;
}

Resources resources_of(const Options& options, const Host& host) {
  const int threads = options.threads == 0 ? 0 : parse_threads(std::to_string(options.threads));
  const auto* watch = options.progress.target<Watch>();
  return {threads, options.stop_requested, options.progress, host.cluster,
          watch != nullptr ? watch->standing : nullptr};
}

Result fit_on(const Host& host, const std::vector<std::string>& logs, const std::vector<std::string>& settings,
              const Options& options) {
  return with_public_errors(nullptr, [&] {
    LogRequest request{.source = {.files = logs}, .read_file = host.read_file, .in_memory = host.in_memory};
    std::uint64_t seed = RunSettings{}.seed;
    for (const std::string& setting : settings) apply_fit_setting(setting, request, seed);
    const ArrivalLog log = read_log(request);
    return Access::result(nullptr, host, end_study(fit(log, seed, begin_study({}, options, host)), options));
  });
}

}  // namespace core

inline namespace v1 {

Options with_time_limit(Options options, double seconds) {
  const bool is_positive = seconds > 0;  // which NaN is not
  if (!is_positive) throw InputError("nstar: a time limit must be above 0 seconds");
  options.stop_requested = core::TimeLimit(seconds, std::move(options.stop_requested));
  return options;
}

Result optimize(const Scenario& scenario, const Options& options) {
  core::check_can_report("optimize", options);
  return core::run_study(scenario, options, core::optimize);
}
Result evaluate(const Scenario& scenario, const Options& options) {
  return core::run_study(scenario, options, core::evaluate);
}
Result plan(const Scenario& scenario, const Options& options) {
  core::check_can_report("plan", options);
  return core::run_study(scenario, options, core::plan, {}, /*is_plan=*/true);
}
Result transient(const Scenario& scenario, const Options& options) {
  core::check_can_report("transient", options);
  return core::run_study(scenario, options, core::transient);
}
Result check(const Scenario& scenario) { return core::run_study(scenario, {}, core::check); }

Result sweep(const Scenario& scenario, const std::vector<std::string>& axes, const Options& options) {
  if (axes.empty()) throw InputError("nstar: sweep needs something to vary; give an axis such as policy.N=1..10");
  const auto& loaded = *Access::state(scenario);
  const auto grid = core::with_public_errors(&loaded, [&] { return core::SweepGrid(loaded, axes); });
  loaded.host.on_files_read(core::files_read_by(grid.scenarios()));
  const auto study = [&](const core::Scenario& inner, const core::StudyOptions& chosen) {
    const core::ScenarioAt scenario_at = [&](const core::Settings& point) { return grid.scenario_at(point); };
    core::SweepResult result = core::sweep(inner, grid.axes(), scenario_at, chosen);
    result.warnings.insert(result.warnings.end(), grid.warnings().begin(), grid.warnings().end());
    return result;
  };
  return core::run_study(scenario, options, study, grid.axes());
}

Result fit(const std::vector<std::string>& logs, const std::vector<std::string>& settings, const Options& options) {
  return core::fit_on({}, logs, settings, options);
}

}  // namespace v1
}  // namespace nstar
