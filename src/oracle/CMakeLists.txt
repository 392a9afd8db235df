nstar_folder(PUBLIC nstar_model nstar_stats PRIVATE nstar_cluster nstar_exact nstar_simulate Boost::headers Eigen3::Eigen fmt::fmt TBB::tbb)
