nstar_folder(PUBLIC nstar_fields PRIVATE Boost::headers fmt::fmt)
