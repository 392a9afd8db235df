find_package(CLI11 REQUIRED)
nstar_folder(PUBLIC nstar_input nstar_output PRIVATE nstar_cluster CLI11::CLI11 fmt::fmt)
target_compile_definitions(nstar_cli PRIVATE NSTAR_VERSION="${PROJECT_VERSION}")

# The bundled scenarios and their logs, as initialisers of Example for examples.cpp.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenarios/*.yaml ${PROJECT_SOURCE_DIR}/scenarios/*.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${examples})
set(initialisers "")
foreach(example ${examples})
  get_filename_component(file_name ${example} NAME)
  string(REGEX REPLACE "\\.yaml$" "" stem ${file_name})
  file(READ ${example} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${bytes}")
  string(APPEND initialisers "Example{\"${stem}\", \"${escaped}\"},\n")
endforeach()
file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/generated/examples.inc CONTENT "${initialisers}")
target_include_directories(nstar_cli SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# CLI11 takes as long to compile as all the rest of the folder, and seldom needs to be compiled again.
set_source_files_properties(arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(nstar main.cpp)
target_link_libraries(nstar PRIVATE nstar_cli)
nstar_compile_options(nstar)
if(TARGET nstar_mpi)
  add_dependencies(nstar nstar_mpi)
endif()
set_target_properties(nstar PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
