# Breuer: two exponential servers with gaps uniform on (0, 1).
#   nstar evaluate transient.yaml     what arrivals find, and the state over time
#   nstar transient transient.yaml    how a backlog of six drains
name: Two servers working off a backlog
arrivals: {type: uniform, min: 0, max: 1}
service: {rate: 1.5}
servers: 2
transient: {times: [0.5, 1, 2, 5, 10, 20], initial: 6}
