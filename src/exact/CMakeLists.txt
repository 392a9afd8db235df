nstar_folder(PUBLIC nstar_model PRIVATE Boost::headers Eigen3::Eigen fmt::fmt)
# Each is the only user of a heavy library, Eigen or Boost.Math.
set_source_files_properties(rate_matrix.cpp numerics.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(nstar_exact PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
