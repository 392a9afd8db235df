nstar_tests(nstar_output nstar_input fmt::fmt nlohmann_json::nlohmann_json)
