nstar_folder(PRIVATE Boost::headers fmt::fmt)
