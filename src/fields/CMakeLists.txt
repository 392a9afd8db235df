nstar_folder(PRIVATE FastFloat::fast_float fmt::fmt)
