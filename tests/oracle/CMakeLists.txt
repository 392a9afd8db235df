nstar_tests(nstar_oracle)
