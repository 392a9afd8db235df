name: Every section
description: With the other spellings of keys and values
Time Unit: min
arrivals: {type: weibull, mean: 2, cv: 1.7}
service: &slow {type: lognormal, mean: 3, sd: 1}
servers: 3
waiting-room: 2
patience: {<<: *slow, mean: 90 s}
retrial: {delay: {rate: 7 per hour}, probability: 80%, after_abandon: 1/10}
policy: {p: 0.3, N1: 2, N2: 4, D: 2, oldest_wait: 1, poll: 1, setup: "00:02:00", idle_timeout: 1, min_servers: 1, per_server: 2}
cost: {h: 1, R: 2, server: 3/h, running: 1, loss: 4, abandon: 5}
constraints:
  service_level: {min: 1%, within: 20 s}
  attempt_service_level: {min: 1%, within: 20 s}
  wait_p99.9: {min: 0, max: 1_000}
search: {policy.N1: auto, policy.D: {min: 0, max: 2, step: 0.5}, waiting_room: [1, 2]}
transient: {times: [2, 1], initial: 2}
plan: {shrinkage: 10%}
run: {seed: 5, precision: 2%, confidence: 90%, tolerance: 1%, max_customers: 1e6, customers: 2e4}
variants: {Always on: {policy: none}, Timer: {policy: {T: 5}, service.cv: +10%}}
