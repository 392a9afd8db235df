nstar_tests(nstar_input fmt::fmt)
