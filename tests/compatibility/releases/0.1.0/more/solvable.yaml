arrivals: {rate: 0.5}
service: {mean: 1}
policy: {N: 1}
cost: {holding: 1, startup: 100}
constraints: {mean_wait: {max: 4.2}}
search: {policy.N: {min: 1, max: 8}}
