cmake_minimum_required(VERSION 3.22)
project(nstar VERSION 0.1.0 DESCRIPTION "Runs a queue at least cost" LANGUAGES CXX)

option(NSTAR_TESTS "Build the tests" OFF)
option(NSTAR_BENCHMARKS "Build the benchmarks" OFF)
option(NSTAR_PYTHON "Build the Python package, into python/ of the build" OFF)
option(NSTAR_FUZZ "With the tests, build the libFuzzer program; see the fuzz preset" OFF)
option(NSTAR_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)  # it would turn unity builds off
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# pip names no prefix. A conda environment's compiler sees that environment's headers, so it needs its libraries too.
cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH compiler_folder)
cmake_path(GET compiler_folder PARENT_PATH compiler_prefix)
if(SKBUILD AND EXISTS ${compiler_prefix}/conda-meta)
  list(PREPEND CMAKE_PREFIX_PATH ${compiler_prefix})
endif()

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(date REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(EXPAT REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(NLopt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)

# Debian has no CMake configuration of minizip, and zstd's names its target differently from release to release.
function(nstar_find_library name header)
  find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  add_library(nstar_${name} INTERFACE)
  target_include_directories(nstar_${name} SYSTEM INTERFACE ${${name}_INCLUDE_DIR})
  target_link_libraries(nstar_${name} INTERFACE ${${name}_LIBRARY})
endfunction()
nstar_find_library(minizip minizip/unzip.h)
nstar_find_library(zstd zstd.h)

# COIN-OR has no CMake configuration either. Its headers include one another with no folder, whose name varies.
find_path(cbc_INCLUDE_DIR CbcModel.hpp PATH_SUFFIXES coin coin-or cbc/coin cbc/coin-or REQUIRED)
add_library(nstar_cbc INTERFACE)
target_include_directories(nstar_cbc SYSTEM INTERFACE ${cbc_INCLUDE_DIR})
foreach(name Cbc Cgl OsiClp Clp Osi CoinUtils)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  target_link_libraries(nstar_cbc INTERFACE ${${name}_LIBRARY})
endforeach()

# conda-forge does not have libxlsxwriter. A build without it refuses to write a workbook, and does all else.
# Nor may a conda environment borrow the system's, whose folders hold other versions of every library.
set(only_here "")
foreach(prefix ${CMAKE_PREFIX_PATH})
  if(EXISTS ${prefix}/conda-meta)
    set(only_here NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH)
  endif()
endforeach()
find_library(xlsxwriter_LIBRARY xlsxwriter ${only_here})
if(xlsxwriter_LIBRARY)
  nstar_find_library(xlsxwriter xlsxwriter.h)
  target_compile_definitions(nstar_xlsxwriter INTERFACE NSTAR_HAS_XLSXWRITER)
else()
  message(STATUS "libxlsxwriter was not found, so this build will write no workbooks")
  add_library(nstar_xlsxwriter INTERFACE)
endif()

# These two targets go by more than one name. Debian has two configurations of NLopt, and either may be found.
add_library(nstar_nlopt INTERFACE)
target_link_libraries(nstar_nlopt INTERFACE ${NLOPT_LIBRARIES})
add_library(nstar_yaml INTERFACE)
target_link_libraries(nstar_yaml INTERFACE $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

include(GNUInstallDirs)
include(scripts/cmake/Folders.cmake)

# In order of dependency: a folder may use only those before it.
set(nstar_folders src/cluster src/fields src/distributions policies src/model src/input src/random src/stats
                  src/simulate src/exact src/oracle optimize src/fit src/study src/output src/api)
# Another project that fetches this one wants only the library.
if(PROJECT_IS_TOP_LEVEL)
  list(APPEND nstar_folders src/serve src/cli src/install)
endif()
foreach(folder ${nstar_folders})
  add_subdirectory(${folder})
endforeach()

if(NSTAR_PYTHON)
  add_subdirectory(src/python)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(scripts/cmake/Install.cmake)
endif()
if(NSTAR_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(NSTAR_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()
