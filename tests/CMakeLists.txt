find_package(Catch2 REQUIRED)
include(Catch)

add_library(nstar_test_support INTERFACE)
target_include_directories(nstar_test_support INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(nstar_test_support INTERFACE NSTAR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=[^ ]*(address|thread)")  # each compiler has its own way to say so
  target_compile_definitions(nstar_test_support INTERFACE NSTAR_SANITIZED)
endif()
if(Catch2_VERSION VERSION_LESS 3)
  add_library(nstar_test_main STATIC support/catch_main.cpp)
  target_link_libraries(nstar_test_main PUBLIC Catch2::Catch2)
  target_compile_options(nstar_test_main PRIVATE -O0)
  target_link_libraries(nstar_test_support INTERFACE nstar_test_main)
else()
  target_link_libraries(nstar_test_support INTERFACE Catch2::Catch2WithMain)
endif()

# Makes the current folder a test program, <folder>_tests, linked to the given libraries.
function(nstar_tests)
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE nstar_test_support ${ARGN})
  nstar_compile_options(${name}_tests)
  # The time goes into the libraries under test; optimising the assertions would only slow the build.
  target_compile_options(${name}_tests PRIVATE -O0)
  # A case with this tag repeats one path so often that it would take minutes under the sanitizers.
  if(has_full_length_cases)
    catch_discover_tests(${name}_tests TEST_SPEC "[full_length]" TEST_PREFIX "${name}: " PROPERTIES LABELS full_length)
    set(others TEST_SPEC "~[full_length]~[.]")
  endif()
  catch_discover_tests(${name}_tests ${others} TEST_PREFIX "${name}: " ${test_properties})
endfunction()

if(NSTAR_PLAIN_THREADS)  # for the races preset
  foreach(header global_control info parallel_for parallel_pipeline task_arena)
    file(GENERATE OUTPUT plain_threads/oneapi/tbb/${header}.h
         CONTENT "#include \"${CMAKE_CURRENT_SOURCE_DIR}/support/plain_threads.hpp\"\n")
  endforeach()
  target_include_directories(nstar_oracle BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/plain_threads)
endif()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER suites EXCLUDE REGEX "/(benchmarks|consumer)/CMakeLists.txt$")
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
