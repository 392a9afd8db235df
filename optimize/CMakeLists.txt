nstar_folder(PUBLIC nstar_oracle PRIVATE nstar_cbc nstar_nlopt Boost::headers fmt::fmt)
# It is the only user of CBC, whose headers have names and macros that should reach no other file.
set_source_files_properties(staffing/covering.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
