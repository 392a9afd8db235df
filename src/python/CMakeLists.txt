# The tests' packages are those of the system's Python, or the conda environment's: not of the first on the PATH.
if(NOT SKBUILD)
  find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
# NO_EXTRAS leaves out link-time optimisation, which no run would gain by.
pybind11_add_module(nstar_python NO_EXTRAS ${sources})
target_link_libraries(nstar_python PRIVATE nstar_api fmt::fmt)
nstar_compile_options(nstar_python)
target_compile_options(nstar_python PRIVATE -O1)
if(NOT APPLE)
  # Other modules in the process may have other versions of fmt or Eigen, whose names must not meet ours.
  target_link_options(nstar_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

set(package ${PROJECT_BINARY_DIR}/python/nstar)
set_target_properties(nstar_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

if(SKBUILD)
  include(Wheel.cmake)
  return()
endif()

# The package as a wheel would install it, made of links, so that a change to its Python needs no build.
file(GLOB modules CONFIGURE_DEPENDS nstar/*.py nstar/*.pyi nstar/py.typed)
file(MAKE_DIRECTORY ${package}/bin)
foreach(module ${modules})
  get_filename_component(name ${module} NAME)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scenarios ${package}/examples SYMBOLIC)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/nstar ${package}/bin/nstar SYMBOLIC)
