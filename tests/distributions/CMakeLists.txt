nstar_tests(nstar_input nstar_random nstar_exact fmt::fmt)
