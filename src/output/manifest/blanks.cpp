#include "output/manifest/blanks.hpp"

namespace nstar::core::kube {
namespace {

constexpr const char* blank_hpa = R"(# Replace each CHANGE-ME.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: CHANGE-ME
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: CHANGE-ME
  minReplicas: 1
  maxReplicas: 1
  metrics:
    - type: External
      external:
        metric:
          name: CHANGE-ME
        target:
          type: AverageValue
          averageValue: "1"
)";

constexpr const char* blank_scaled_object =
    R"(# Replace each CHANGE-ME. The trigger of your own queue may take the place of Prometheus.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: CHANGE-ME
spec:
  scaleTargetRef:
    name: CHANGE-ME
  minReplicaCount: 0
  maxReplicaCount: 1
  triggers:
    - type: prometheus
      metadata:
        serverAddress: CHANGE-ME
        query: CHANGE-ME
        threshold: "1"
)";

constexpr const char* blank_service = R"(# Replace each CHANGE-ME.
apiVersion: serving.knative.dev/v1
kind: Service
metadata:
  name: CHANGE-ME
spec:
  template:
    metadata:
      annotations:
        autoscaling.knative.dev/min-scale: "0"
    spec:
      containerConcurrency: 0
      containers:
        - image: CHANGE-ME
)";

Tree text_tree(const char* text) { return {std::string(text)}; }

}  // namespace

Manifest blank_manifest(PolicyType type) {
  const char* text = type == PolicyType::hpa    ? blank_hpa
                     : type == PolicyType::keda ? blank_scaled_object
                                                : blank_service;
  return read_manifest({text, input::place_of("the new manifest")}, "");
}

Tree blank_behavior() { return {Tree::Map{{"scaleDown", {Tree::Map{{"stabilizationWindowSeconds", {Count{300}}}}}}}}; }

Tree blank_scaling_limit() {
  return {Tree::Map{{"type", text_tree("Pods")}, {"value", {Count{1}}}, {"periodSeconds", {Count{1}}}}};
}

Tree blank_cron_trigger() {
  const Tree::Map metadata{{"timezone", text_tree("UTC")},
                           {"start", text_tree("0 0 * * *")},
                           {"end", text_tree("0 1 * * *")},
                           {"desiredReplicas", text_tree("1")}};
  return {Tree::Map{{"type", text_tree("cron")}, {"metadata", {metadata}}}};
}

}  // namespace nstar::core::kube
