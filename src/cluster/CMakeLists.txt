nstar_folder(PRIVATE ${CMAKE_DL_LIBS})
file(RELATIVE_PATH module_directory ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/nstar)
target_compile_definitions(nstar_cluster PRIVATE NSTAR_MODULE_DIRECTORY="${module_directory}")

# MPI is in a module that only a launched job loads, so that a plain run neither needs it nor waits for it.
set(MPI_CXX_SKIP_MPICXX ON)
if(PROJECT_IS_TOP_LEVEL)
  find_package(MPI COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  add_library(nstar_mpi MODULE mpi/transport.cpp)
  target_include_directories(nstar_mpi PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/include)
  target_link_libraries(nstar_mpi PRIVATE MPI::MPI_CXX)
  nstar_compile_options(nstar_mpi)
  set_target_properties(nstar_mpi PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                             INSTALL_RPATH_USE_LINK_PATH ON)
endif()
