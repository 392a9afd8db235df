nstar_folder(PUBLIC nstar_model PRIVATE nstar_yaml date::date fmt::fmt)
