// Reading a policy from a manifest.
#include "model/fields.hpp"
#include "reading.hpp"
#include "support/manifests.hpp"
#include "support/text.hpp"

namespace nstar::core::testing {
namespace {

using namespace core::test;

LoadedScenario under_manifest(const std::string& manifest, const std::vector<std::string>& overrides = {}) {
  LoadOptions options{overrides};
  options.read_file = [&](const auto&...) { return manifest; };
  return load_scenario_text("time_unit: s\n" + queue_with("policy: {manifest: m.yml}"), "f.yaml", "", options);
}

std::string trigger_of(const std::string& type, const std::string& metadata) {
  return "- {type: " + type + ", metadata: {" + metadata + "}}\n";
}

}  // namespace

TEST_CASE("each of KEDA's scalers gives its target and activation, and says whom it counts") {
  using enum HpaSettings::Reading;
  struct Case {
    std::string type;
    std::string metadata;
    double target;
    double activation;
    HpaSettings::Reading metric;
  };
  const std::vector<Case> cases{
      {"rabbitmq", "host: 'amqp://mq', mode: QueueLength, value: '7.5', activationValue: '2'", 7.5, 2, waiting},
      {"rabbitmq", "protocol: http, queueLength: '3'", 3, 0, present},
      {"rabbitmq", "host: 'https://mq', excludeUnacknowledged: 'true'", 20, 0, waiting},
      {"aws-sqs-queue", "activationQueueLength: '4'", 5, 4, present},
      {"aws-sqs-queue", "queueLength: '9', scaleOnInFlight: 'false'", 9, 0, waiting},
      {"kafka", "activationLagThreshold: '3'", 10, 3, present},
      {"redis", "listLength: '8', activationListLength: '1'", 8, 1, waiting},
      {"prometheus", "query: sum(jobs), threshold: '2.5', activationThreshold: '0.5'", 2.5, 0.5, present},
      {"gcp-pubsub", "mode: SubscriptionSize, activationValue: '6'", 10, 6, present},
  };
  for (const Case& known : cases) {
    INFO(known.type << ": " << known.metadata);
    const Policy policy =
        under_manifest(scaled_object(trigger_of(known.type, known.metadata))).scenario.system.policy.value();
    CHECK(policy.target == known.target);
    CHECK(policy.activation == known.activation);
    CHECK(policy.metric == known.metric);
  }
}

TEST_CASE("where a trigger may count anything, the scenario must say what, or gets a warning") {
  const std::string bus = scaled_object(trigger_of("azure-servicebus", "messageCount: '12'"));
  CHECK_THAT(message_of([&] { under_manifest(bus); }), has("m.yml:10:") && has("policy.metric"));
  CHECK(value_at(under_manifest(bus, {"policy.metric=waiting"}).scenario, "policy.target") == 12);

  CHECK_THAT(as_lines(under_manifest(hpa_manifest).warnings), has("policy.metric"));
  CHECK(under_manifest(hpa_manifest, {"policy.metric=present"}).warnings.empty());
}

TEST_CASE("a manifest gives the servers, the slots and the policy, and the scenario's own keys win") {
  const Scenario keda = under_manifest(worker_deployment + scaled_object(), {"policy.target=3"}).scenario;
  CHECK(keda.system.policy->type == PolicyType::keda);
  CHECK(keda.system.servers == 6);
  CHECK(value_at(keda, "policy.cooldown_period") == 120);
  CHECK(value_at(keda, "policy.termination_grace") == 90);
  CHECK(value_at(keda, "policy.target") == 3);
  CHECK_FALSE(keda.system.policy->behavior);

  const Scenario hpa = under_manifest(hpa_manifest +
                                          "    behavior:\n        scaleUp: {selectPolicy: Min, policies: "
                                          "[{type: Pods, value: 2, periodSeconds: 60}]}\n",
                                      {"time_unit=min", "policy.behavior.scale_up.stabilization_window=30s"})
                           .scenario;
  CHECK(value_at(hpa, "policy.target") == 1.5);
  CHECK(value_at(hpa, "policy.min_servers") == 2);
  CHECK(value_at(hpa, "policy.behavior.scale_up.policies.0.period") == 1);
  CHECK(value_at(hpa, "policy.behavior.scale_up.stabilization_window") == 0.5);
  CHECK(value_at(hpa, "policy.behavior.scale_down.stabilization_window") == 5);

  const Scenario knative = under_manifest(knative_service).scenario;
  CHECK(knative.system.servers == 4);
  CHECK(knative.system.concurrency == 2);
  CHECK(value_at(knative, "policy.scale_down_delay") == 120);
  CHECK(under_manifest(with_replaced(knative_service, "\"4\"", "\"0\"")).scenario.system.servers == unlimited);
}

TEST_CASE("what a manifest has that is not modelled is refused by its name and line") {
  const std::string keda = scaled_object();
  const std::vector<Refusal> refusals{
      {keda + "  - {type: cpu, metricType: Utilization, metadata: {value: '60'}}\n", 14, "cpu"},
      {keda + "  " + trigger_of("redis", ""), 14, "second trigger"},
      {keda + "    metricType: Value\n", 14, "Value"},
      {keda + "    useCachedMetrics: true\n", 14, "useCachedMetrics"},
      {keda + "  advanced: {scalingModifiers: {formula: a + b}}\n", 14, "scalingModifiers"},
      {keda + with_replaced(office_hours, "30 8 * *", "30 8 1 *"), 17, "start"},
      {keda + with_replaced(office_hours, "0 17 * * 1-5", "0 17 * * 5"), 18, "last longer than a day"},
      {with_replaced(keda, "6", "{{ .Values.most }}"), 7, "Helm"},
      {with_replaced(keda, "  maxR", "{{- if .Values.on }}\n  maxR"), 7, "Helm"},
      {with_replaced(keda, "cooldownPeriod", "coolDownPeriod"), 8, "cooldownPeriod"},
      {with_replaced(keda, "120 ", "2m "), 8, "whole number of seconds"},
      {with_replaced(keda, "ScaledObject", "ScaledJob"), 3, "ScaledJob"},
      {scaled_object(trigger_of("rabbitmq", "mode: MessageRate, value: '5'")), 10, "MessageRate"},
      {scaled_object(trigger_of("prometheus", "query: 'rate(jobs[1m])', threshold: '5'")), 10, "range of time"},
      {with_replaced(hpa_manifest, "type: External", "type: Resource\n          resource: {name: cpu}"), 10, "cpu"},
      {with_replaced(hpa_manifest, "autoscaling/v2", "autoscaling/v1"), 1, "autoscaling/v1"},
      {with_replaced(knative_service, "maxScale: \"4\"", "metric: rps"), 9, "rps"},
      {with_replaced(knative_service, "maxScale: \"4\"", "window: 2s"), 9, "window"},
      {worker_deployment, 1, "Deployment"},
      {keda + "---\n" + hpa_manifest, 15, "2 autoscalers"},
  };
  for (const Refusal& refusal : refusals) {
    INFO(refusal.text);
    CHECK_THAT(message_of([&] { under_manifest(refusal.text); }),
               has("m.yml:" + std::to_string(refusal.line) + ":") && has(refusal.cause));
  }
}

TEST_CASE("one of several autoscalers in a file is chosen by its name") {
  const Scenario chosen =
      under_manifest(scaled_object() + "---\n" + knative_service, {"policy.manifest=m.yml#model"}).scenario;
  CHECK(chosen.system.policy->type == PolicyType::knative);
}

}  // namespace nstar::core::testing
