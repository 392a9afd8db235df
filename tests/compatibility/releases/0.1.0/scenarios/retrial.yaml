# Abramov: two servers and no waiting room. Whoever finds both busy tries again later, until served.
#   nstar evaluate retrial.yaml
name: Two servers with a retrial orbit
arrivals: {type: deterministic, mean: 1}
service: {rate: 1}
servers: 2
waiting_room: 0
retrial:
  delay: {rate: 1}                       # each customer in the orbit has a delay of its own
