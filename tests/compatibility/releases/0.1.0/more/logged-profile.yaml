time_unit: min
arrivals: {type: profile, file: counts.csv, time_column: time, column: calls, interval: 1 h, fold: day}
service: {mean: 3}
servers: 4
constraints: {mean_wait: {max: 2}}
variants: {Busier: {arrivals.rate: +10%}}
