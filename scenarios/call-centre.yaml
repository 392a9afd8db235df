# A support line is open for ten hours. How many agents does each half hour need, so that 80% of calls are answered
# within 20 seconds, and which shifts cover that at least cost? call-centre-week.yaml does the same from a workbook.
#
#   nstar plan call-centre.yaml
name: A day on a support line
time_unit: s

arrivals:
  type: profile
  interval: 30 min
  open: {from: "08:00", to: "18:00"}
  # The forecast of calls offered in each half hour.
  counts: [22, 41, 68, 92, 104, 99, 90, 78, 66, 62, 70, 81, 86, 80, 71, 60, 49, 38, 27, 18]
  volume_cv: 0.08  # whole days run about 8% above or below the forecast

service: {type: lognormal, mean: 4 min, cv: 0.9}  # AHT: talk, hold and wrap-up
patience: {mean: 3 min}                           # how long a caller holds before hanging up

constraints:
  service_level: {min: 80%, within: 20 s}  # 80/20
  utilization: {max: 85%}                  # the cap on occupancy

plan:
  shrinkage: 30%  # short breaks, training and absence
  shifts:
    Full time: {length: 8 h, cost: $200, breaks: [{after: 4 h, length: 30 min}]}
    Part time: {length: 4 h, cost: $110}

variants:
  Volume up 15%: {arrivals.rate: +15%}
  AHT down 20 s: {service.mean: 220 s}

run: {precision: 3%}  # enough for whole agents, and much quicker than the default
