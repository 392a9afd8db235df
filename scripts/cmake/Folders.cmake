# The compiler settings of every target in the project.
function(nstar_compile_options target)
  # Fused multiply-add differs between processors, and results must not.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow
                                           $<$<BOOL:${NSTAR_WERROR}>:-Werror>)
  if(NOT APPLE)  # whose libraries have no interposition to turn off
    target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # At -O3, GCC 12 raises these wrongly inside fmt and std::string.
    target_compile_options(${target} PRIVATE -Wno-stringop-overflow -Wno-restrict)
    if(CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
      # Raised wrongly where a function takes a temporary and returns a row of a static table.
      target_compile_options(${target} PRIVATE -Wno-dangling-reference)
    endif()
    if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
      # Pages of notes, on how GCC 9 passed a pair.
      target_compile_options(${target} PRIVATE -Wno-psabi)
    endif()
  endif()
  # Parsing library headers takes most of the compile time, so a folder's files are compiled together.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
endfunction()

# Makes the current folder a library, nstar_<folder>. Its headers are reached through a link that only its
# dependents have on their include path, so a dependency that is not declared here fails to compile.
function(nstar_folder)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "PUBLIC;PRIVATE")
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "^(main\\.cpp$|mpi/)")  # targets of their own
  add_library(nstar_${name} STATIC ${sources})
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/include/${name} SYMBOLIC)
  target_include_directories(nstar_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/include>)
  target_link_libraries(nstar_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  nstar_compile_options(nstar_${name})
  # Each unit compiles its own copy of what System and fmt need, so fewer and larger ones take far less time.
  set_target_properties(nstar_${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 30)
  if(name MATCHES "^(study|output|api|cli)$")
    # No run spends its time here, and optimising these further doubles the first build.
    target_compile_options(nstar_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  if(name MATCHES "^(input|study|output|api|cli)$" AND CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
    # The checks are the same, and compile in two thirds of the time.
    target_compile_options(nstar_${name} PRIVATE -Og)
  endif()
endfunction()
