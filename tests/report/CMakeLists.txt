find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_test(NAME "report: every kind opens in a browser"
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/open_reports.py $<TARGET_FILE:nstar>)
set_tests_properties("report: every kind opens in a browser" PROPERTIES LABELS full_length TIMEOUT 300)
