nstar_folder(PUBLIC nstar_model PRIVATE Boost::headers fmt::fmt Eigen3::Eigen)
