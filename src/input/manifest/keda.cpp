// Reads a ScaledObject.
#include <fmt/format.h>

#include "input/manifest/cron.hpp"
#include "input/manifest/readers.hpp"

namespace nstar::core::kube {
namespace {

/// Those under this prefix pause the scaling, or force it.
void check_keda_annotations(const Part& annotations) {
  for (const Part& annotation : annotations.entries()) {
    const std::string& key = annotation.key();
    if (!key.starts_with("autoscaling.keda.sh/") || same_key(annotation.text(), "false")) continue;
    annotation.refuse_unmodelled("remove it, so that KEDA scales by its triggers");
  }
}

void read_cron_trigger(Manifest& manifest, const Part& trigger, const std::string& path) {
  const Part metadata = trigger.at("metadata");
  metadata.allow_keys("timezone start end desiredReplicas");
  const CronHours hours = read_cron_hours(metadata);
  const auto clock = [](int minute) { return fmt::format("{:02}:{:02}:00", minute / 60, minute % 60); };
  manifest.give(path + ".from", clock(hours.from), metadata["start"].place);
  manifest.give(path + ".to", clock(hours.to), metadata["end"].place);
  if (!hours.days.all()) manifest.give(path + ".days", day_names(hours.days), metadata["start"].place);
  manifest.give(path + ".timezone", metadata.at("timezone").text(), metadata["timezone"].place);
  const Part replicas = metadata.at("desiredReplicas");
  if (read_form(replicas, Form::whole) == "0")
    replicas.fail("is 0, which KEDA refuses; give at least 1, or remove the trigger");
  manifest.bind(path + ".min_servers", replicas, Form::whole, true);
}

void read_triggers(Manifest& manifest, const Part& triggers) {
  manifest.triggers = triggers;
  std::vector<Part> queues;
  for (const Part& trigger : triggers.items()) {
    const bool is_cron = trigger.at("type").text() == "cron";
    (is_cron ? manifest.cron_triggers : queues).push_back(trigger);
    if (!is_cron) read_queue_trigger(manifest, trigger);
    trigger.allow_keys("type name metadata metricType useCachedMetrics authenticationRef");
    trigger["metricType"].allow_only("AverageValue");
    trigger["useCachedMetrics"].allow_only("false");
  }
  if (queues.empty()) triggers.fail("has none that measures the queue, which is not modelled; add one");
  if (queues.size() > 1)
    queues[1].fail("is a second trigger on a queue, which is not modelled; keep the one whose log you have");
  const std::vector<Part>& crons = manifest.cron_triggers;
  if (!crons.empty()) manifest.give_empty("policy.schedule", {Tree::List(crons.size())}, crons.front().place);
  for (std::size_t i = 0; i < crons.size(); ++i)
    read_cron_trigger(manifest, crons[i], fmt::format("policy.schedule.{}", i));
}

}  // namespace

void read_scaled_object(Manifest& manifest, std::span<const Part> neighbours) {
  const Part& object = manifest.object;
  object.at("apiVersion").allow_only("keda.sh/v1alpha1");
  check_keda_annotations(object["metadata"]["annotations"]);
  const Part spec = object.at("spec");
  // `fallback` acts only while a scaler fails, and failures are left out.
  spec.allow_keys(
      "scaleTargetRef minReplicaCount maxReplicaCount idleReplicaCount pollingInterval cooldownPeriod "
      "initialCooldownPeriod advanced fallback triggers");
  manifest.give("policy.type", "keda", object["kind"].place);
  manifest.give("servers", "100", spec.place);
  manifest.bind("policy.min_servers", spec["minReplicaCount"], Form::whole);
  manifest.bind("servers", spec["maxReplicaCount"], Form::most_replicas);
  manifest.bind("policy.idle_servers", spec["idleReplicaCount"], Form::whole);
  manifest.bind("policy.polling_interval", spec["pollingInterval"], Form::whole_seconds);
  manifest.bind("policy.cooldown_period", spec["cooldownPeriod"], Form::whole_seconds);
  manifest.bind("policy.initial_cooldown_period", spec["initialCooldownPeriod"], Form::whole_seconds);

  const Part advanced = spec["advanced"];
  advanced.allow_keys("horizontalPodAutoscalerConfig restoreToOriginalReplicaCount scalingModifiers");
  // KEDA itself stores an empty one.
  if (!advanced["scalingModifiers"].entries().empty())
    advanced["scalingModifiers"].refuse_unmodelled("scale by the trigger's own target");
  advanced["horizontalPodAutoscalerConfig"].allow_keys("behavior name");
  read_behavior(manifest, advanced["horizontalPodAutoscalerConfig"]["behavior"]);
  read_triggers(manifest, spec.at("triggers"));
  read_workload(manifest, neighbours);
}

}  // namespace nstar::core::kube
