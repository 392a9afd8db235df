// Small manifests of each kind, as people write them.
#pragma once

#include <stdexcept>
#include <string>

namespace nstar::core::test {

/// The trigger starts on line 10.
inline std::string scaled_object(const std::string& trigger =
                                     "- type: aws-sqs-queue\n"
                                     "    metadata:\n"
                                     "      queueURL: https://sqs.example.com/jobs\n"
                                     "      queueLength: '2'  # for each worker\n") {
  return R"(# Workers. Größe: 2 GB
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: worker}
spec:
  scaleTargetRef: {name: worker}
  maxReplicaCount: 6
  cooldownPeriod: 120   # two minutes
  triggers:
  )" + trigger;
}

inline const std::string office_hours = R"(  - type: cron
    metadata:
      timezone: UTC
      start: 30 8 * * 1-5
      end: 0 17 * * 1-5
      desiredReplicas: "2"
)";

inline const std::string hpa_manifest = R"(apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
    name: worker
spec:
    scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: worker}
    minReplicas: 2
    maxReplicas: 6
    metrics:
        - type: External
          external:
              metric: {name: jobs}
              target: {type: AverageValue, averageValue: 1500m}
)";

inline const std::string hpa_as_json = R"({
  "apiVersion": "autoscaling/v2",
  "kind": "HorizontalPodAutoscaler",
  "metadata": {"name": "worker"},
  "spec": {
    "maxReplicas": 6,
    "metrics": [
      {"type": "External", "external": {"metric": {"name": "jobs"}, "target": {"type": "AverageValue", "averageValue": "2"}}}
    ]
  }
}
)";

inline const std::string knative_service = R"(apiVersion: serving.knative.dev/v1
kind: Service
metadata:
  name: model
spec:
  template:
    metadata:
      annotations:
        autoscaling.knative.dev/maxScale: "4"
        autoscaling.knative.dev/scale-down-delay: 2m
    spec:
      containerConcurrency: 2
      containers:
        - image: model:1
)";

inline const std::string worker_deployment = R"(apiVersion: apps/v1
kind: Deployment
metadata: {name: worker}
spec:
  template:
    spec:
      terminationGracePeriodSeconds: 90
      containers:
        - name: worker
          command: |
            run --cooldownPeriod: 120
---
)";

inline std::string with_replaced(std::string text, const std::string& old, const std::string& by) {
  const std::size_t at = text.find(old);
  if (at == std::string::npos) throw std::logic_error("the text lacks " + old);
  return text.replace(at, old.size(), by);
}

}  // namespace nstar::core::test
