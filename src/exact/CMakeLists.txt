nstar_folder(PUBLIC nstar_model PRIVATE Boost::headers Eigen3::Eigen fmt::fmt)
