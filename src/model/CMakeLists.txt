nstar_folder(PUBLIC nstar_policies PRIVATE Boost::headers fmt::fmt)
