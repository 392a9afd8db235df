nstar_folder(PUBLIC nstar_study PRIVATE nstar_input nstar_xlsxwriter fmt::fmt nlohmann_json::nlohmann_json)
