nstar_tests(nstar_random)
