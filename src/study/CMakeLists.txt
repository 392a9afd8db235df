nstar_folder(PUBLIC nstar_model nstar_oracle PRIVATE fmt::fmt $<TARGET_NAME_IF_EXISTS:nstar_optimize>)
