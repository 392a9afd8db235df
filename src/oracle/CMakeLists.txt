nstar_folder(PUBLIC nstar_model nstar_stats PRIVATE fmt::fmt)
