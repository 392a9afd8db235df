nstar_tests(nstar_policies)
