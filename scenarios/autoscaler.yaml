# GPU workers cost by the hour and take 90 s to start. Two weeks of requests are replayed from a log.
# Which autoscaler settings are cheapest, if 95% of requests must start within 45 s on 9 days in 10?
#
#   nstar example requests.csv > requests.csv
#   nstar optimize autoscaler.yaml
name: GPU workers that scale with two weeks of logged requests
time_unit: s

arrivals: {type: trace, file: requests.csv, column: timestamp, period: 1 d}  # a sample of the days to come
service: {type: trace, columns: {gpu_seconds: 1 s}}  # each request takes the time in its own row

servers: 8  # the most workers that may run
policy:     # today's settings
  per_server: 1        # one worker for each request that is waiting or in service
  min_servers: 2       # these stay warm
  N: 1                 # with no worker on, this many requests start the first
  idle_timeout: 5 min  # a worker stops after idling this long
  poll: 15 s           # how often the autoscaler looks
  setup: 90 s          # the cold start

cost:
  running: $4/h  # for each worker that is starting, busy or idle
  per: month

constraints:
  wait_p95: {max: 45 s, in_periods: 90%}

search:
  servers: {min: 1, max: 8}
  policy.min_servers: {min: 0, max: 4}
  policy.N: {min: 1, max: 4}
  policy.idle_timeout: {min: 0, max: 30 min}

run: {tolerance: 1%}  # a round setting may cost this much more than the cheapest
