nstar_folder(PUBLIC nstar_model PRIVATE Boost::headers nstar_nlopt)
