# Workers take jobs from a queue, and KEDA scales them. Two weeks of jobs are replayed from a log.
# Which values in the ScaledObject are cheapest, if 95% of jobs must start within 2 min?
#
#   nstar example jobs.csv > jobs.csv
#   nstar example scaledobject.yml > scaledobject.yml
#   nstar optimize keda-workers.yaml --format manifest
name: Queue workers under KEDA
time_unit: s

arrivals: {type: trace, file: jobs.csv, column: enqueued, timezone: Europe/Berlin, period: 1 d}
service: {type: trace, columns: {work_seconds: 1 s}}

policy:
  manifest: scaledobject.yml  # today's settings
  setup: 45 s                 # from asking for a pod until it takes a job
  termination_grace: 2 min    # the Deployment's terminationGracePeriodSeconds

cost:
  running: $0.40/h  # for each pod, from its start until it has exited
  per: month

constraints:
  wait_p95: {max: 2 min}
  interrupt_probability: {max: 1%}  # jobs whose pod is killed under them
