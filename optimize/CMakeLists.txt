nstar_folder(PUBLIC nstar_oracle PRIVATE nstar_nlopt fmt::fmt)
