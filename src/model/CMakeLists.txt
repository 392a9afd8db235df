nstar_folder(PUBLIC nstar_policies PRIVATE Boost::headers date::date date::date-tz fmt::fmt)
