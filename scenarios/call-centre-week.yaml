# From next week's forecast, in a workbook, to a roster and a wage bill. The contract asks that 80% of each day's calls
# are answered within 20 seconds.
#
#   nstar example forecast.xlsx > forecast.xlsx
#   nstar plan call-centre-week.yaml --output plan.xlsx
name: A week on a support line
time_unit: s

arrivals:
  type: profile
  file: forecast.xlsx  # invented; it has the columns Date, Time, Calls, AHT and Shrinkage
  time_column: Time
  column: Calls
  interval: 30 min
  open: {from: "08:00", to: "18:00", days: Mon-Fri}
  volume_cv: 0.08  # whole days run about 8% above or below the forecast

service: {type: lognormal, mean: {column: AHT, unit: s}, cv: 0.9}
patience: {mean: 3 min}

constraints:
  service_level: {min: 80%, within: 20 s, over: day, ignore_abandons_within: 5 s}
  utilization: {max: 85%}  # in each half hour

plan:
  shrinkage: {column: Shrinkage}  # training and absence; the lunch break is in the shift
  min_servers: 2
  shifts:
    Full time: {length: 8 h, cost: $200, breaks: [{after: 4 h, length: 30 min}]}
    Part time: {length: 4 h, cost: $110, max: 14}

run: {precision: 3%}  # enough for whole agents, and much quicker than the default
