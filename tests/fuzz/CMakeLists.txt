nstar_tests(nstar_input fmt::fmt ZLIB::ZLIB)

if(NSTAR_FUZZ)
  add_executable(nstar_fuzz libfuzzer/entry.cpp targets.cpp)
  target_include_directories(nstar_fuzz PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(nstar_fuzz PRIVATE nstar_input fmt::fmt ZLIB::ZLIB)
  target_link_options(nstar_fuzz PRIVATE -fsanitize=fuzzer)
  nstar_compile_options(nstar_fuzz)
endif()
