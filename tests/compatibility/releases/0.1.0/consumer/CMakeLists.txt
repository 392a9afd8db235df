# A project that uses the library: installed, or fetched from NSTAR_REPOSITORY if that is given.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(NSTAR_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(nstar GIT_REPOSITORY ${NSTAR_REPOSITORY} GIT_TAG ${NSTAR_TAG})
  FetchContent_MakeAvailable(nstar)
else()
  find_package(nstar 0.1 REQUIRED)
endif()

add_executable(cheapest cheapest.cpp)
target_link_libraries(cheapest PRIVATE nstar::nstar)
