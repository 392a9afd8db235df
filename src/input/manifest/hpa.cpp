// Reads a HorizontalPodAutoscaler, and the parts that a ScaledObject has too.
#include <fmt/format.h>

#include "input/manifest/readers.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core::kube {
namespace {

void read_direction(Manifest& manifest, const std::string& path, const Part& rules) {
  rules.allow_keys("stabilizationWindowSeconds selectPolicy policies tolerance");
  manifest.bind(path + ".stabilization_window", rules["stabilizationWindowSeconds"], Form::whole_seconds);
  manifest.bind(path + ".select_policy", rules["selectPolicy"], Form::choice);
  const Part policies = rules["policies"];
  if (!policies) return;
  const std::vector<Part> limits = policies.items();
  manifest.give_empty(path + ".policies", {Tree::List(limits.size())}, policies.place);
  for (const Part& limit : limits) {
    limit.allow_keys("type value periodSeconds");
    const std::string item = fmt::format("{}.policies.{}", path, limit.key());
    manifest.bind(item + ".type", limit.at("type"), Form::choice);
    manifest.bind(item + ".value", limit.at("value"), Form::whole);
    manifest.bind(item + ".period", limit.at("periodSeconds"), Form::whole_seconds);
  }
}

/// Each direction may have a tolerance of its own, but the model has one for both.
void read_tolerances(Manifest& manifest, const Part& up, const Part& down) {
  if (!up && !down) return;
  Policy stock;
  stock.type = PolicyType::hpa;
  stock.second = 1;
  const auto effective = [&](const Part& part) {
    return part ? read_form(part, Form::quantity) : fmt::format("{}", with_defaults(stock).tolerance.value_or(0));
  };
  if (effective(up) != effective(down)) {
    (down ? down : up)
        .fail("differs from that of the other direction, which is not modelled; give scaleUp and scaleDown the same");
  }
  manifest.give("policy.tolerance", effective(up), (down ? down : up).place);
}

void read_external_metric(Manifest& manifest, const Part& metrics) {
  const std::vector<Part> all = metrics.items();
  if (all.empty())
    metrics.fail("is missing, so the HPA scales on CPU, which is not modelled; give it one External metric");
  for (const Part& metric : all) {
    if (metric.at("type").text() == "External") continue;
    const std::string resource =
        text_under(metric, {"resource", "name"}) + text_under(metric, {"containerResource", "name"});
    metric["type"].fail(
        fmt::format("is {}{}, which is not modelled; only an External metric that counts the requests is",
                    in_quotes(metric["type"].text()), resource.empty() ? "" : " for " + in_quotes(resource)));
  }
  if (all.size() > 1) all[1].fail("is a second metric, which is not modelled; keep the one that counts the requests");
  all[0].allow_keys("type external");
  const Part external = all[0].at("external");
  external.allow_keys("metric target");
  const Part target = external.at("target");
  target.at("type").allow_only("AverageValue");
  target.allow_keys("type averageValue");
  manifest.bind("policy.target", target.at("averageValue"), Form::quantity, true);
  manifest.give("policy.metric", "present", external.place);
  manifest.metric_doubt = {external.place, "an external metric may count anything"};
}

}  // namespace

void read_behavior(Manifest& manifest, const Part& behavior) {
  manifest.behavior = behavior;
  if (!behavior) return;
  behavior.allow_keys("scaleUp scaleDown");
  manifest.give_empty("policy.behavior", {Tree::Map()}, behavior.place);
  read_direction(manifest, "policy.behavior.scale_up", behavior["scaleUp"]);
  read_direction(manifest, "policy.behavior.scale_down", behavior["scaleDown"]);
  read_tolerances(manifest, behavior["scaleUp"]["tolerance"], behavior["scaleDown"]["tolerance"]);
}

void read_workload(Manifest& manifest, std::span<const Part> neighbours) {
  const Part reference = manifest.object["spec"]["scaleTargetRef"];
  const std::string kind = reference["kind"] ? reference["kind"].text() : "Deployment";
  const std::string space = text_under(manifest.object, {"metadata", "namespace"});
  const Part* workload = nullptr;
  for (const Part& object : neighbours) {
    const std::string its_space = text_under(object, {"metadata", "namespace"});
    if (text_under(object, {"kind"}) != kind || text_under(object, {"metadata", "name"}) != reference["name"].text())
      continue;
    if (!space.empty() && !its_space.empty() && space != its_space) continue;
    if (workload != nullptr) {
      object.place.fail(
          fmt::format("the {} that is scaled is here twice, first on line {}; keep one", kind, workload->place.line));
    }
    workload = &object;
  }
  if (workload == nullptr) return;
  const Part pod = (*workload)["spec"]["template"]["spec"];
  if (pod) manifest.bind("policy.termination_grace", pod["terminationGracePeriodSeconds"], Form::whole_seconds);
}

void read_hpa(Manifest& manifest, std::span<const Part> neighbours) {
  const Part& object = manifest.object;
  // The last beta has the same fields.
  if (object.at("apiVersion").text() != "autoscaling/v2beta2") object["apiVersion"].allow_only("autoscaling/v2");
  const Part spec = object.at("spec");
  spec.allow_keys("scaleTargetRef minReplicas maxReplicas metrics behavior");
  manifest.give("policy.type", "hpa", object["kind"].place);
  read_external_metric(manifest, spec["metrics"]);
  manifest.bind("policy.min_servers", spec["minReplicas"], Form::whole);
  manifest.bind("servers", spec.at("maxReplicas"), Form::most_replicas);
  read_behavior(manifest, spec["behavior"]);
  read_workload(manifest, neighbours);
}

}  // namespace nstar::core::kube
