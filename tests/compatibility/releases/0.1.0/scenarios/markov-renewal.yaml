# Polin, Moiseeva and Moiseev: two kinds of customer, whose kind follows a Markov chain, at unlimited servers.
# The result gives the busy servers of each kind, and how far they are from Gaussian. JSON adds their covariance.
#   nstar evaluate markov-renewal.yaml
name: Two kinds of customer at unlimited servers
arrivals:
  type: markov_renewal
  transitions: [[0.3, 0.7], [0.6, 0.4]]
  gaps:                                  # the gap that follows a customer of each kind
    - {type: gamma, shape: 0.5, scale: 4}
    - {type: gamma, shape: 1.5, scale: 2/3}
service:
  by_state: [{rate: 0.1}, {rate: 0.2}]
servers: unlimited
