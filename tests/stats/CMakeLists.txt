nstar_tests(nstar_stats)
