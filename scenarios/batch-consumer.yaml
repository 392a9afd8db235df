# Consumers take messages from a queue in batches, and each call downstream has a price.
# How long may a consumer wait to fill a batch, if 95% of messages must be done within 5 s?
#
#   nstar optimize batch-consumer.yaml
name: A consumer that takes batches
time_unit: s

arrivals: {rate: 4}
service: {type: lognormal, mean: 0.4, cv: 0.5}   # for the call itself
servers: 2

batch:
  max: 25
  window: 1 s            # start once 25 are waiting, or the oldest has waited this long
  per_customer: 20 ms    # what each message adds to the call

cost:
  batch: $0.0001
  per: month

constraints:
  sojourn_p95: {max: 5 s}
