# These count outcomes over many searches. The sanitizers see the same code in tests/study.
set(test_properties PROPERTIES LABELS full_length)
nstar_tests(nstar_study nstar_input fmt::fmt)
