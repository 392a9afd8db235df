# Each variant changes a few fields of the system above it. All of them meet the same customers, so even a small
# difference is measured closely.
#
#   nstar compare what-if.yaml
name: Build agents under four what-ifs
time_unit: min

arrivals: {type: gamma, rate: 30/h, cv: 1.5}    # jobs come in bursts
service: {type: lognormal, mean: 6 min, cv: 1}
servers: 5

policy: {N: 2, setup: 90 s}  # the agents start once two jobs are waiting, and take 90 s to boot

cost:
  holding: 30/h  # for each job that is waiting or running
  running: 12/h  # for each agent that is on
  startup: 10    # for each start of the pool

constraints:
  wait_p95: {max: 12 min}

run: {precision: 2%}

variants:
  One more agent: {servers: 6}
  Faster builds: {service.mean: -15%}  # relative to the value above
  Always on: {policy: none}
  A fifth more jobs: {arrivals.rate: +20%}
