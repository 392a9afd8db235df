nstar_folder(PRIVATE Boost::headers FastFloat::fast_float fmt::fmt)
