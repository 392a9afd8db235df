nstar_folder(PUBLIC nstar_model nstar_oracle nstar_optimize PRIVATE fmt::fmt)
