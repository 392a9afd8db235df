nstar_tests(nstar::nstar)
target_compile_definitions(api_tests PRIVATE NSTAR_PROGRAM="$<TARGET_FILE:nstar>")
add_dependencies(api_tests nstar)
