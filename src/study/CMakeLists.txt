nstar_folder(PUBLIC nstar_model nstar_oracle nstar_optimize nstar_input nstar_fit PRIVATE fmt::fmt)
