time_unit: s
arrivals: {type: poisson, rate: 0.1}
service: {type: exponential, rate: 1}
servers: .inf
variants:
  deterministic: {service: {type: deterministic, value: 2}}
  triangular: {service: {type: triangular, min: 0, mode: 1, max: 3}}
  gamma: {service: {type: gamma, shape: 2, scale: 3}}
  weibull: {service: {type: weibull, shape: 2, scale: 3}}
  erlang: {service: {type: erlang, k: 2, mean: 1}}
  lognormal: {service: {type: lognormal, mu: 0.5, sigma: 0.25}}
  pareto by mean: {service: {type: pareto, shape: 4.5, mean: 2}}
  pareto by min: {service: {type: pareto, shape: 4.5, min: 2}}
  two branches: {service: {type: hyperexponential, mean: 3, cv: 2}}
  listed branches: {service: {type: hyperexponential, probabilities: [0.25, 0.75], means: [1, 2]}}
  listed values: {service: {type: empirical, values: [0.1, 1]}}
  logged values: {service: {type: empirical, file: ../scenarios/requests.csv, column: gpu_seconds, unit: s, factor: 2}}
  sequence: {arrivals: {type: sequence, gaps: [1, 0]}}
  repeating: {arrivals: {type: profile, interval: 7, rates: [1, 0, 5], repeat: yes}, servers: [3, 0, 6]}
  some rows: {arrivals: {type: trace, file: ../scenarios/requests.csv, column: timestamp, where: {model: small}}}
