nstar_tests(nlohmann_json::nlohmann_json)
target_compile_definitions(cli_tests PRIVATE NSTAR_PROGRAM="$<TARGET_FILE:nstar>")
add_dependencies(cli_tests nstar)

if(xlsxwriter_INCLUDE_DIR)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_test(NAME "cli: workbooks" COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/workbooks.py $<TARGET_FILE:nstar>)
endif()
