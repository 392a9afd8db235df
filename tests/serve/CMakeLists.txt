find_package(Python3 REQUIRED COMPONENTS Interpreter)
foreach(subject guards editing studies)
  add_test(NAME "serve: ${subject}" COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${subject}_test.py)
  set_tests_properties("serve: ${subject}" PROPERTIES ENVIRONMENT NSTAR=$<TARGET_FILE:nstar> TIMEOUT 600)
endforeach()

set(packages ${CMAKE_CURRENT_BINARY_DIR}/npm)
set(fetching "serve: fetch Playwright, with which the page opens in a browser")
set(browsing "serve: the page opens in a browser, and does its jobs")
add_test(NAME ${fetching} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install-packages ${packages} --omit=dev)
add_test(NAME ${browsing} COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/page_test.js)
set_tests_properties(${fetching} PROPERTIES LABELS full_length FIXTURES_SETUP playwright TIMEOUT 600)
set_tests_properties(${browsing} PROPERTIES LABELS full_length FIXTURES_REQUIRED playwright TIMEOUT 900
                                            ENVIRONMENT "NSTAR=$<TARGET_FILE:nstar>;NSTAR_NODE_PACKAGES=${packages}")
