nstar_folder(PUBLIC nstar_oracle PRIVATE NLopt::nlopt fmt::fmt)
