# A language model, with one GPU for each pod.
apiVersion: serving.knative.dev/v1
kind: Service
metadata:
  name: assistant
spec:
  template:
    metadata:
      annotations:
        autoscaling.knative.dev/min-scale: "2"
        autoscaling.knative.dev/max-scale: "6"
        autoscaling.knative.dev/target: "8"
        autoscaling.knative.dev/scale-down-delay: 15m
    spec:
      containerConcurrency: 16  # the largest batch that fits on the GPU
      timeoutSeconds: 300
      containers:
        - image: registry.example.com/assistant:1.4
