# Each time the servers switch off, a coin picks the next threshold: N1 with probability p, otherwise N2.
# Under a tight limit on the wait, such a mix can use the slack that a whole-number N leaves unused.
#
#   nstar optimize bilevel-policy.yaml
name: Two thresholds, mixed to just meet a limit on the wait

arrivals: {type: gamma, mean: 1, cv: 1.5}  # the gaps between customers; cv = sd / mean, and above 1 is bursty
service: {type: uniform, min: 0, max: 5}   # the time that one customer needs
servers: 5

policy: {p: 0.5, N1: 2, N2: 4}  # today's setting

cost:
  holding: 15    # for each customer in the system, per unit of time
  startup: 1500  # for each switch-on

constraints:
  mean_wait: {max: 1}

search:
  policy.N1: {min: 1, max: 12}
  policy.N2: {min: 1, max: 12}
  policy.p: auto  # leave this line out to keep p at today's value
