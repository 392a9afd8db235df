// The manifest is changed one value at a time, and read again after each, until it says what the scenario does.
#include "output/manifest/print.hpp"

#include <fmt/format.h>

#include "input/scenario/sections.hpp"
#include "model/fields.hpp"
#include "model/path.hpp"
#include "output/manifest/blanks.hpp"
#include "output/manifest/cron_triggers.hpp"
#include "output/manifest/edits.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core {
namespace kube {
namespace {

/// The scenario that the manifest gives by itself, with any traffic.
Scenario scenario_in(const Manifest& manifest) {
  const Tree any_time{Tree::Map{{"mean", {1.0}}}};
  const Tree::Map rest{{"time_unit", {std::string("s")}}, {"arrivals", any_time}, {"service", any_time}};
  input::NodePtr document = manifest.settings;
  for (const auto& [key, value] : rest)
    document = input::with_node(document, key, input::make_node(value, manifest.file.place));
  input::DataFiles no_files({}, "");
  return input::read_sections(input::open_document(document, no_files));
}

/// In seconds, if it is a time.
std::optional<double> number_at(const Scenario& scenario, const std::string& path) {
  const std::optional<double> value = value_at(scenario, path);
  const bool is_time = value && parse_path(path).rule.quantity == Quantity::duration;
  return is_time ? scenario.system.policy->in_seconds(*value) : value;
}

std::string word_at(const Scenario& scenario, const std::string& path) {
  return input::find_node(input::make_node(describe(scenario), {}), parse_path(path).steps)->text;
}

std::string setting_text(const Scenario& scenario, const std::string& path) {
  const double value = number_at(scenario, path).value_or(0);
  if (value == infinity) return "unlimited";
  return fmt::format("{}{}", value, parse_path(path).rule.quantity == Quantity::duration ? " s" : "");
}

class Rewriter {
 public:
  Rewriter(Manifest manifest, const Scenario& wanted)
      : manifest_(std::move(manifest)),
        given_(scenario_in(manifest_)),
        wanted_(wanted),
        policy_(*wanted.system.policy) {}

  [[nodiscard]] const Manifest& manifest() const { return manifest_; }

  /// Whether the manifest gives the field another number than the scenario does.
  [[nodiscard]] bool differs_in(const std::string& path) const {
    const auto rounded = [&](const Scenario& scenario) {
      return clean_decimal(number_at(scenario, path).value_or(-1));
    };
    return rounded(given_) != rounded(wanted_);
  }
  [[nodiscard]] bool differs_in_metric() const { return given_.system.policy->metric != policy_.metric; }

  void match_behavior() {
    if (manifest_.behavior && !policy_.behavior) remove(manifest_.behavior);
    if (!policy_.behavior) return;
    if (!manifest_.behavior) set(manifest_.behavior, blank_behavior());
    match_limit_count("scaleUp", &Behavior::scale_up);
    match_limit_count("scaleDown", &Behavior::scale_down);
  }

  void match_cron_triggers() {
    const std::vector<CronTrigger> wanted = cron_triggers_of(wanted_.system);
    // KEDA refuses a trigger for no replicas, and that is the same as none.
    std::vector<std::size_t> kept;
    for (std::size_t i = wanted.size(); i-- > 0;) {
      if (policy_.schedule->at(i).min_servers > 0) {
        kept.insert(kept.begin(), i);
      } else if (i < manifest_.cron_triggers.size()) {
        remove(manifest_.cron_triggers[i]);
      }
    }
    while (manifest_.cron_triggers.size() > kept.size()) remove(manifest_.cron_triggers.back());
    while (manifest_.cron_triggers.size() < kept.size()) append(manifest_.triggers, blank_cron_trigger());
    for (std::size_t i = 0; i < kept.size(); ++i) {
      const Part metadata = manifest_.cron_triggers[i]["metadata"];
      match_cron_trigger(metadata, wanted[kept[i]], policy_.schedule->at(kept[i]).min_servers);
    }
  }

  void match_metric() {
    if (!manifest_.metric_switch || !differs_in_metric()) return;
    const auto& [part, for_waiting] = *manifest_.metric_switch;
    set(part, {std::string(for_waiting == (policy_.metric == HpaSettings::Reading::waiting) ? "true" : "false")});
  }

  /// Only newer clusters take a tolerance from `behavior`, so none is added unless it was tuned.
  void match_tolerance(bool is_tuned) {
    const bool is_given = !manifest_.given("policy.tolerance").empty();
    if (!policy_.behavior || !(is_given || is_tuned) || !differs_in("policy.tolerance")) return;
    const Tree value{write_form(*policy_.tolerance, Form::quantity).value_or("")};
    const YamlFile half = with_value(manifest_.file, manifest_.behavior["scaleUp"]["tolerance"].address, value);
    reread(with_value(half, manifest_.behavior["scaleDown"]["tolerance"].address, value));
  }

  void match_bindings() {
    for (std::size_t i = 0; i < manifest_.bindings.size(); ++i) {
      const Binding binding = manifest_.bindings[i];
      binding.form == Form::choice ? match_choice(binding) : match_number(binding);
    }
  }

 private:
  void reread(YamlFile file) {
    manifest_ = read_manifest(std::move(file), std::string(manifest_.chosen_name));
    given_ = scenario_in(manifest_);
  }
  void set(const Part& part, const Tree& value) { reread(with_value(manifest_.file, part.address, value)); }
  void remove(const Part& part) { reread(without_value(manifest_.file, part.address)); }
  void append(Part list, const Tree& item) {
    list.address.push_back(std::to_string(list.items().size()));
    set(list, item);
  }

  void match_limit_count(std::string_view key, std::optional<ScalingRules> Behavior::*direction) {
    const auto limits_in = [&](const Policy& policy) {
      std::vector<ScalingLimit> limits = *(*policy.behavior.*direction)->policies;
      for (ScalingLimit& limit : limits) limit.period = policy.in_seconds(limit.period);
      return limits;
    };
    const std::vector<ScalingLimit> wanted = limits_in(policy_);
    if (wanted == limits_in(*given_.system.policy)) return;
    const auto list = [&] { return manifest_.behavior[key]["policies"]; };
    if (!list()) set(list(), {Tree::List{blank_scaling_limit()}});
    while (list().items().size() > wanted.size()) remove(list().items().back());
    while (list().items().size() < wanted.size()) append(list(), blank_scaling_limit());
  }

  void match_cron_trigger(const Part& metadata, const CronTrigger& wanted, Count replicas) {
    const CronHours old = read_cron_hours(metadata);
    // The two must agree in their days before the manifest can be read again.
    YamlFile file = manifest_.file;
    const auto change = [&](std::string_view key, const std::string& before, const std::string& after) {
      if (before != after) file = with_value(file, metadata[key].address, {after});
    };
    change("start", old.start(), wanted.hours.start());
    change("end", old.end(), wanted.hours.end());
    change("timezone", metadata["timezone"].text(), wanted.timezone);
    change("desiredReplicas", read_form(metadata["desiredReplicas"], Form::whole),
           write_form(static_cast<double>(replicas), Form::whole).value_or(""));
    reread(std::move(file));
  }

  void match_choice(const Binding& binding) {
    std::string word = word_at(wanted_, binding.path);
    if (word == word_at(given_, binding.path)) return;
    word[0] = static_cast<char>(word[0] - 'a' + 'A');
    set(binding.part, {word});
  }

  void match_number(const Binding& binding) {
    const auto& [path, part, form, is_string] = binding;
    if (path.starts_with("policy.schedule") || !differs_in(path)) return;
    const std::optional<double> value = number_at(wanted_, path);
    if (value == infinity && path == "policy.termination_grace") return;  // which gets a warning
    if (value) {
      // A time in minutes stays so.
      const bool is_in_minutes = form == Form::duration && part.text().ends_with('m') && std::fmod(*value, 60) == 0;
      const auto text = is_in_minutes ? fmt::format("{}m", *value / 60) : write_form(*value, form);
      if (!text) {
        refuse(path, fmt::format("{} is {}, but the manifest's {} takes only whole numbers; give or search those", path,
                                 setting_text(wanted_, path), part.key()));
      }
      set(part, is_string ? Tree{*text} : Tree{static_cast<Count>(std::stoll(*text))});
    } else {
      remove(part);
    }
    if (differs_in(path)) {
      part.fail(fmt::format("cannot be made to say that {} is {}", path, value ? setting_text(wanted_, path) : "none"));
    }
  }

  Manifest manifest_;
  /// What the manifest says as it stands.
  Scenario given_;
  const Scenario& wanted_;
  const Policy& policy_;
};

/// What the manifest cannot say, though the figures rest on it.
std::vector<std::string> unwritten(const Rewriter& done, const Scenario& today, const Scenario& wanted,
                                   const Settings& tuned) {
  std::vector<std::string> warnings;
  const Manifest& manifest = done.manifest();
  const std::string grace = "policy.termination_grace";
  if (done.differs_in(grace)) {
    warnings.push_back(
        fmt::format("{} is {}, which this manifest cannot hold; set {}", grace, setting_text(wanted, grace),
                    manifest.binding(grace) != nullptr
                        ? fmt::format("its {} above the longest request", manifest.binding(grace)->part.key())
                        : "terminationGracePeriodSeconds in the pods that it scales"));
  }
  if (done.differs_in_metric() && !manifest.metric_doubt) {
    warnings.push_back(fmt::format("policy.metric is {}, but this trigger counts otherwise, and has no setting for it",
                                   word_at(wanted, "policy.metric")));
  }
  for (const std::string path : {"policy.tolerance", "policy.sync_period"}) {
    if (!done.differs_in(path) || std::ranges::count(tuned, path, &Setting::path) > 0) continue;
    warnings.push_back(fmt::format("{} is {}, which this manifest does not say; it must be the cluster's setting", path,
                                   setting_text(wanted, path)));
  }
  for (const Setting& setting : tuned) {
    const std::string& path = setting.path;
    const bool is_written = path == grace || path.starts_with("policy.schedule") ||
                            path.starts_with("policy.behavior") || manifest.binding(path) != nullptr ||
                            (path == "policy.tolerance" && !done.differs_in(path));
    if (is_written || (value_at(today, path) == setting.value && std::ranges::count(today.left_out, path) == 0))
      continue;
    warnings.push_back(fmt::format("the recommendation also has {} at {}, which has no place in this manifest", path,
                                   setting_text(wanted, path)));
  }
  return warnings;
}

/// What may make a cluster refuse a Knative Service that has been changed.
std::vector<std::string> knative_doubts(const Manifest& before, const Manifest& after, const Scenario& wanted) {
  constexpr double longest_timeout = 600;  // the default of max-revision-timeout-seconds
  std::vector<std::string> warnings;
  if (wanted.system.policy->type != PolicyType::knative || before.file.bytes == after.file.bytes) return warnings;
  if (const Part name = after.object["spec"]["template"]["metadata"]["name"]) {
    warnings.push_back(
        fmt::format("Knative takes a changed template only under a new name; change {} in "
                    "spec.template.metadata.name, and in any traffic that names it",
                    in_quotes(name.text())));
  }
  const std::string grace = "policy.termination_grace";
  if (before.given(grace) != after.given(grace) && number_at(wanted, grace) > longest_timeout) {
    warnings.push_back(
        fmt::format("Knative takes a timeoutSeconds above {} only if the cluster's "
                    "max-revision-timeout-seconds allows it",
                    longest_timeout));
  }
  return warnings;
}

}  // namespace
}  // namespace kube

void check_printable(const Scenario& scenario, const kube::Manifest* original) {
  const std::optional<Policy>& policy = scenario.system.policy;
  if (!policy || !policy->type) {
    throw NotSupported("policy", fmt::format("a manifest holds the settings of a real autoscaler, but this scenario "
                                             "has {}; give policy.manifest, or policy.type hpa, keda or knative",
                                             policy ? "a threshold policy" : "no policy"));
  }
  if (original != nullptr && original->given("policy.type") != type_name(*policy)) {
    throw NotSupported(
        "policy.type",
        fmt::format("policy.type is {}, but the manifest is for {}; remove policy.manifest to print a new one",
                    type_name(*policy), original->given("policy.type")));
  }
  kube::cron_triggers_of(scenario.system);
}

PrintedManifest print_manifest(const Scenario& scenario, const Settings& tuned, const kube::Manifest* original) {
  const Scenario wanted = with(scenario, tuned);
  check_printable(wanted, original);
  if (!wanted.left_out.empty()) {
    const std::string& path = wanted.left_out.front();
    refuse("search." + path,
           fmt::format("{} is searched, but has no value to print; give it one, or use optimize", path));
  }
  const kube::Manifest before = original != nullptr ? *original : kube::blank_manifest(*wanted.system.policy->type);
  kube::Rewriter rewriter(before, wanted);
  rewriter.match_behavior();
  rewriter.match_bindings();
  rewriter.match_cron_triggers();
  rewriter.match_metric();
  rewriter.match_tolerance(std::ranges::count(tuned, "policy.tolerance", &Setting::path) > 0);
  PrintedManifest printed{rewriter.manifest().file.bytes, kube::unwritten(rewriter, scenario, wanted, tuned)};
  std::ranges::move(kube::knative_doubts(before, rewriter.manifest(), wanted), std::back_inserter(printed.warnings));
  if (original == nullptr && rewriter.manifest().metric_doubt) {
    const bool is_waiting = wanted.system.policy->metric == HpaSettings::Reading::waiting;
    printed.bytes.insert(printed.bytes.find('\n') + 1,
                         fmt::format("# The metric must count the requests that wait{}.\n",
                                     is_waiting ? ", and not those in progress" : " and those in progress"));
  }
  return printed;
}

}  // namespace nstar::core
