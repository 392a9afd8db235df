nstar_tests(nstar_optimize)
