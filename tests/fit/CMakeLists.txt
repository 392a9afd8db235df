nstar_tests(nstar_study nlohmann_json::nlohmann_json)
target_compile_definitions(fit_tests PRIVATE NSTAR_PROGRAM="$<TARGET_FILE:nstar>")
add_dependencies(fit_tests nstar)
