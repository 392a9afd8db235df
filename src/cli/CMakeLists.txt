find_package(CLI11 REQUIRED)
nstar_folder(PUBLIC nstar_api nstar_cluster fmt::fmt PRIVATE nstar_serve CLI11::CLI11)

# CLI11 takes as long to compile as all the rest of the folder, and seldom needs to be compiled again.
set_source_files_properties(arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(nstar main.cpp)
target_link_libraries(nstar PRIVATE nstar_cli)
nstar_compile_options(nstar)
if(TARGET nstar_mpi)
  add_dependencies(nstar nstar_mpi)
endif()
set_target_properties(nstar PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
