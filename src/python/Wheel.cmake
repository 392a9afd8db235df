# What a wheel holds besides the Python: the module, the program, the examples, and the libraries that they need.
install(TARGETS nstar_python DESTINATION nstar COMPONENT python)
install(TARGETS nstar DESTINATION nstar/bin COMPONENT python)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenarios/ DESTINATION nstar/examples COMPONENT python)

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set_target_properties(nstar nstar_python PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  return()
endif()

# The older kind of search path serves the libraries' own dependencies too.
set_target_properties(nstar_python PROPERTIES INSTALL_RPATH $ORIGIN/lib)
set_target_properties(nstar PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
target_link_options(nstar_python PRIVATE LINKER:--disable-new-dtags)
target_link_options(nstar PRIVATE LINKER:--disable-new-dtags)

if(EXISTS ${compiler_prefix}/conda-meta)
  # The libraries are found by this path, and CMake leaves out the folder that a conda compiler searches by itself.
  set_target_properties(nstar nstar_python PROPERTIES BUILD_RPATH ${compiler_prefix}/lib)
  # conda-forge's build of the date library looks for the zones beside itself.
  install(DIRECTORY ${compiler_prefix}/share/zoneinfo DESTINATION nstar/share COMPONENT python)
endif()

find_program(PATCHELF patchelf)
install(CODE "set(patchelf \"${PATCHELF}\")
              set(module $<TARGET_FILE:nstar_python>)
              set(program $<TARGET_FILE:nstar>)"
        SCRIPT ${CMAKE_CURRENT_LIST_DIR}/CarryLibraries.cmake COMPONENT python)
