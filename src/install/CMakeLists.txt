nstar_folder(PUBLIC nstar_cli PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(nstar_install PRIVATE NSTAR_VERSION="${PROJECT_VERSION}")
target_compile_options(nstar_install PRIVATE -O0)  # it runs once, in the build

add_executable(nstar_extras main.cpp)
target_link_libraries(nstar_extras PRIVATE nstar_install)
nstar_compile_options(nstar_extras)
add_custom_command(TARGET nstar_extras POST_BUILD COMMAND nstar_extras ${PROJECT_BINARY_DIR}/extras
                   COMMAND gzip -9nkf ${PROJECT_BINARY_DIR}/extras/nstar.1)
