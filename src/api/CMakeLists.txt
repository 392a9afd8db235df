nstar_folder(PUBLIC nstar_input nstar_output PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
target_include_directories(nstar_api PUBLIC include)
target_compile_definitions(nstar_api PRIVATE NSTAR_VERSION="${PROJECT_VERSION}")

# The bundled scenarios with their data files and manifests, as the entries of the map in scenario.cpp.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenarios/*.yaml ${PROJECT_SOURCE_DIR}/scenarios/*.csv
     ${PROJECT_SOURCE_DIR}/scenarios/*.yml ${PROJECT_SOURCE_DIR}/scenarios/*.xlsx)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${examples})
set(initialisers "")
foreach(example ${examples})
  get_filename_component(file_name ${example} NAME)
  string(REGEX REPLACE "\\.yaml$" "" stem ${file_name})
  file(READ ${example} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${bytes}")
  file(SIZE ${example} size)  # a workbook has zero bytes in it
  string(APPEND initialisers "{\"${stem}\", std::string(\"${escaped}\", ${size})},\n")
endforeach()
file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/generated/examples.inc CONTENT "${initialisers}")
target_include_directories(nstar_api SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# The program links the code above statically. Users get it as a shared library that holds the other folders too, so
# that they need none of the dependencies' headers.
add_library(nstar_library SHARED $<TARGET_OBJECTS:nstar_api>)
add_library(nstar::nstar ALIAS nstar_library)
target_include_directories(nstar_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(nstar_library INTERFACE cxx_std_17)
target_link_libraries(nstar_library PRIVATE nstar_api)
if(APPLE)
  # Its linker reads no version script, so it is given the same names, with the underscore that Mach-O adds.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS exports.map)
  file(READ exports.map script)
  string(REGEX MATCHALL "_Z[^;]+" names "${script}")
  list(JOIN names "\n_" lines)
  file(GENERATE OUTPUT exports.txt CONTENT "_${lines}\n")
  target_link_options(nstar_library PRIVATE LINKER:-exported_symbols_list,${CMAKE_CURRENT_BINARY_DIR}/exports.txt)
else()
  target_link_options(nstar_library PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
# Only a major version may change the interface. Programs that were linked to 0.1.0 ask for libnstar.so.0.1.
string(REGEX REPLACE "^0$" "0.1" interface_version ${PROJECT_VERSION_MAJOR})
set_target_properties(nstar_library PROPERTIES OUTPUT_NAME nstar EXPORT_NAME nstar VERSION ${PROJECT_VERSION}
                                               SOVERSION ${interface_version}
                                               LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
