# Shared, and holding the other folders, so that a user needs none of the dependencies' headers.
add_library(nstar_api SHARED nstar.cpp)
add_library(nstar::nstar ALIAS nstar_api)
target_include_directories(nstar_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(nstar_api INTERFACE cxx_std_17)
target_compile_definitions(nstar_api PRIVATE NSTAR_VERSION="${PROJECT_VERSION}")
target_link_libraries(nstar_api PRIVATE nstar_input nstar_output nlohmann_json::nlohmann_json)
if(APPLE)
  # Its linker reads no version script, so it is given the same names, with the underscore that Mach-O adds.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS exports.map)
  file(READ exports.map script)
  string(REGEX MATCHALL "_Z[^;]+" names "${script}")
  list(JOIN names "\n_" lines)
  file(GENERATE OUTPUT exports.txt CONTENT "_${lines}\n")
  target_link_options(nstar_api PRIVATE LINKER:-exported_symbols_list,${CMAKE_CURRENT_BINARY_DIR}/exports.txt)
else()
  target_link_options(nstar_api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
nstar_compile_options(nstar_api)
target_compile_options(nstar_api PRIVATE $<$<CONFIG:Release>:-O1>)
# Only a major version may change the interface. Programs that were linked to 0.1.0 ask for libnstar.so.0.1.
string(REGEX REPLACE "^0$" "0.1" interface_version ${PROJECT_VERSION_MAJOR})
set_target_properties(nstar_api PROPERTIES OUTPUT_NAME nstar EXPORT_NAME nstar VERSION ${PROJECT_VERSION}
                                           SOVERSION ${interface_version}
                                           LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
