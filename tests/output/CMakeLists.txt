nstar_tests(nstar_output nlohmann_json::nlohmann_json)
