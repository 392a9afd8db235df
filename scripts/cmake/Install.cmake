# What `cmake --install` copies, and how CPack makes Debian packages of it.
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)

install(TARGETS nstar)
install(DIRECTORY docs scenarios DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md TYPE DOC)

set(extras ${PROJECT_BINARY_DIR}/extras)
install(FILES ${extras}/nstar.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${extras}/nstar.bash RENAME nstar DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${extras}/nstar.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
# Debian's zsh looks in one directory under /usr, and in another under /usr/local.
install(FILES ${extras}/_nstar DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(FILES ${extras}/_nstar DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
install(FILES ${extras}/scenario.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/nstar)

install(TARGETS nstar_library EXPORT nstar)
install(DIRECTORY src/api/include/ TYPE INCLUDE)
install(EXPORT nstar NAMESPACE nstar:: FILE nstarConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/nstar)
write_basic_package_version_file(nstarConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/nstarConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/nstar)

# A package of its own, so that only those who have a cluster install MPI.
if(TARGET nstar_mpi)
  install(TARGETS nstar_mpi DESTINATION ${CMAKE_INSTALL_LIBDIR}/nstar COMPONENT mpi)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The nstar maintainers")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")  # a program built on one release works with every later one
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME nstar)
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS tzdata)
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS nstar-mpi)
set(CPACK_DEBIAN_MAIN_DESCRIPTION "Simulates or solves a queue that a YAML scenario describes, and finds the
cheapest policy within its limits. Holds the program and the C++ library.")
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "nstar (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS openmpi-bin)
set(CPACK_DEBIAN_MPI_DESCRIPTION "Lets mpirun or srun spread a study over the machines of a cluster.")
include(CPack)
