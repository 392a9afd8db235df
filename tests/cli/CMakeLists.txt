nstar_tests(nlohmann_json::nlohmann_json)
target_compile_definitions(cli_tests PRIVATE NSTAR_PROGRAM="$<TARGET_FILE:nstar>")
add_dependencies(cli_tests nstar)
