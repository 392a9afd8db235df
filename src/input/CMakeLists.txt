nstar_folder(PUBLIC nstar_model PRIVATE yaml-cpp fmt::fmt)
