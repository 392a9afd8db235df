# Rykov, Ivanova and Morozov: three servers with five waiting places, under very bursty arrivals.
# Nearly a third of the arrivals are lost, although the station is full only 1% of the time.
#   nstar evaluate finite-buffer.yaml
name: A finite buffer under bursty arrivals
arrivals: {type: gamma, mean: 2, cv: 5}
service: {mean: 1}
servers: 3
waiting_room: 5
