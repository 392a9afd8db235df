set(has_full_length_cases ON)
nstar_tests(nstar_simulate hwy::hwy)
