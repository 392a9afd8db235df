# Knative scales a language model. A pod answers 16 prompts at once, each more slowly the fuller it is.
# Which annotations are cheapest, if 95% of answers must be complete within 90 s?
#
#   nstar example prompts.csv > prompts.csv
#   nstar example knative-service.yml > knative-service.yml
#   nstar optimize knative-inference.yaml --format manifest
name: Model inference under Knative
time_unit: s

arrivals: {type: trace, file: prompts.csv, column: timestamp, period: 1 d}
service:  # on a pod that has nothing else to do
  type: trace
  columns: {input_tokens: 0.2 ms, output_tokens: 25 ms}
slowdown: {1: 1, 8: 1.3, 16: 2}  # with 16 prompts on a pod, each takes twice as long

policy:
  manifest: knative-service.yml  # today's settings, and the 16 slots
  setup: 2 min                   # to start a pod and load the weights

cost:
  running: $4/h
  per: month

constraints:
  sojourn_p95: {max: 90 s}
