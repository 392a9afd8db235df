nstar_tests(nstar_model)
