nstar_tests(nlohmann_json::nlohmann_json)
target_compile_definitions(cli_tests PRIVATE NSTAR_PROGRAM="$<TARGET_FILE:nstar>")
add_dependencies(cli_tests nstar)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME "cli: side by side" COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/side_by_side.py $<TARGET_FILE:nstar>)

if(xlsxwriter_INCLUDE_DIR)
  add_test(NAME "cli: workbooks" COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/workbooks.py $<TARGET_FILE:nstar>)
endif()
