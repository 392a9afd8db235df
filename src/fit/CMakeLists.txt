nstar_folder(PUBLIC nstar_model PRIVATE Boost::headers NLopt::nlopt)
