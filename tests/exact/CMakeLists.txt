nstar_tests(nstar_study nstar_input fmt::fmt)
