# Interactive requests and bulk jobs share one pool of workers, and the interactive ones go first.
# How many workers keep both kinds within their limits?
#
#   nstar plan priority-classes.yaml
#   nstar compare priority-classes.yaml
name: Interactive and bulk work
time_unit: s

classes:                       # the most urgent first
  interactive:
    arrivals: {rate: 2}
    service: {type: lognormal, mean: 1.5, cv: 1}
  bulk:
    arrivals: {rate: 12/min}
    service: {type: gamma, mean: 20, cv: 0.5}

servers: 10
cost: {server: $0.20/h}

constraints:
  interactive.service_level: {min: 90%, within: 2 s}
  bulk.mean_wait: {max: 30 s}

variants:
  In order of arrival: {discipline: fifo}
  Bulk jobs give way: {discipline: preemptive}

run: {precision: 3%}           # enough to count servers
