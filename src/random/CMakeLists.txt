nstar_folder(PUBLIC nstar_model Boost::headers)
