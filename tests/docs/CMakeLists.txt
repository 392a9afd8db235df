find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/README.md
     ${PROJECT_SOURCE_DIR}/docs/*/*.md ${PROJECT_SOURCE_DIR}/scenarios/*.yaml)
foreach(page ${pages})
  add_test(NAME "docs: ${page}" COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/run_page.py
                                        $<TARGET_FILE:nstar> ${PROJECT_SOURCE_DIR}/${page})
  # They run at the users' precision, which would take too long under the sanitizers.
  set_tests_properties("docs: ${page}" PROPERTIES LABELS full_length)
endforeach()

add_test(NAME "docs: the reference's tables" COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/reference_test.py)
add_test(NAME "docs: the reference's defaults" COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/defaults_test.py)
add_test(NAME "docs: the keys of results" COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/result_keys_test.py)
set_tests_properties("docs: the reference's tables" "docs: the reference's defaults" "docs: the keys of results"
                     PROPERTIES ENVIRONMENT NSTAR_BUILD=${PROJECT_BINARY_DIR})
set_tests_properties("docs: the keys of results" PROPERTIES LABELS full_length)
