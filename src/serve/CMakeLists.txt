# conda-forge's cpp-httplib is one header, which needs no library as long as it is not asked for TLS. Debian's is
# compiled, and only pkg-config knows the definitions that it was compiled with.
find_package(Threads REQUIRED)
find_path(httplib_INCLUDE_DIR httplib.h REQUIRED)
file(STRINGS ${httplib_INCLUDE_DIR}/httplib.h definitions REGEX "^inline Server::Server\\(")
add_library(nstar_httplib INTERFACE)
if(definitions)
  target_include_directories(nstar_httplib SYSTEM INTERFACE ${httplib_INCLUDE_DIR})
else()
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
  target_link_libraries(nstar_httplib INTERFACE PkgConfig::httplib)
endif()

nstar_folder(PRIVATE nstar_api nstar_httplib fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
# No run spends its time here.
target_compile_options(nstar_serve PRIVATE $<IF:$<CONFIG:Release>,-O1,-Og>)
# The first has the library's macros and system headers, and the second changes with the page.
set_source_files_properties(http.cpp page_files.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The page's files, as the entries of the map in page_files.cpp.
file(GLOB page_files CONFIGURE_DEPENDS page/*.html page/*.css page/*.js page/*.svg)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
set(initialisers "")
foreach(page_file ${page_files})
  get_filename_component(file_name ${page_file} NAME)
  file(READ ${page_file} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${bytes}")
  string(APPEND initialisers "{\"${file_name}\", \"${escaped}\"},\n")
endforeach()
file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/generated/page_files.inc CONTENT "${initialisers}")
target_include_directories(nstar_serve SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
