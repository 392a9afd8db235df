# The system's interpreter comes first, since it has the system's packages.
find_program(NSTAR_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(case Schema Manual Completion)
  add_test(NAME "install: ${case}" COMMAND ${NSTAR_SYSTEM_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/extras_test.py ${case})
  set_tests_properties("install: ${case}" PROPERTIES ENVIRONMENT NSTAR_BUILD=${PROJECT_BINARY_DIR})
endforeach()
