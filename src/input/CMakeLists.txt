nstar_folder(PUBLIC nstar_model PRIVATE yaml-cpp date::date fmt::fmt)
