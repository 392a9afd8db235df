nstar_tests(nstar_simulate hwy::hwy)
