# Five servers switch off together when the last customer leaves, and on again once N are waiting.
# A larger N means fewer start-ups but longer waits. Which N is cheapest?
#
#   nstar optimize n-policy.yaml
name: Five servers that sleep when idle

arrivals: {type: gamma, mean: 1, cv: 1.5}  # the gaps between customers; cv = sd / mean, and above 1 is bursty
service: {type: uniform, min: 0, max: 5}   # the time that one customer needs
servers: 5

policy: {N: 3}  # today's setting; `optimize` finds its own range for N

cost:
  holding: 15    # for each customer in the system, per unit of time
  startup: 1500  # for each switch-on

constraints:
  mean_wait: {max: 2}
