nstar_folder(PUBLIC nstar_model nstar_policies nstar_random nstar_stats PRIVATE hwy::hwy)
# Highway includes these files once for each instruction set.
set_source_files_properties(lanes/kernel.cpp pools/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# On their own, so that they take nothing from what the compiler will inline in the fast paths.
set_source_files_properties(events/slots/engine.cpp events/mixed/engine.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
