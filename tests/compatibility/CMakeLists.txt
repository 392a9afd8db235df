find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB records CONFIGURE_DEPENDS releases/*/recorded.json)
foreach(record ${records})
  get_filename_component(release ${record} DIRECTORY)
  get_filename_component(version ${release} NAME)
  add_test(NAME "compatibility: the program of ${version}"
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/program_test.py $<TARGET_FILE:nstar> ${release})
  add_test(NAME "compatibility: the library of ${version}"
           COMMAND ${CMAKE_COMMAND} -E env "CXX=${CMAKE_CXX_COMPILER}" "CXXFLAGS=${CMAKE_CXX_FLAGS}"
                   "CMAKE_GENERATOR=${CMAKE_GENERATOR}"
                   ${CMAKE_CURRENT_SOURCE_DIR}/library.sh ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} ${release})
endforeach()
