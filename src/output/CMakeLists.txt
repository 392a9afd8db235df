nstar_folder(PUBLIC nstar_study PRIVATE nstar_input fmt::fmt nlohmann_json::nlohmann_json)
