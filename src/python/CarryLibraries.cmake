# Copies the libraries of `module` and `program` into the wheel. It runs as a step of the build, where auditwheel would
# run after it, so that every way of installing with pip gives the same package.
set(package ${CMAKE_INSTALL_PREFIX}/nstar)

# Every Linux has the C library, and a C++ one. A C++ library from elsewhere, such as conda's, may be newer.
file(GET_RUNTIME_DEPENDENCIES MODULES ${module} EXECUTABLES ${program} RESOLVED_DEPENDENCIES_VAR libraries
     CONFLICTING_DEPENDENCIES_PREFIX conflicts
     PRE_EXCLUDE_REGEXES "^ld-linux" "^lib(c|m|mvec|dl|rt|util|resolv|pthread)\\.so"
     POST_EXCLUDE_REGEXES "^(/usr)?/lib.*/lib(stdc\\+\\+|gcc_s)\\.so")
# Where a name leads to several files, as the same one under /lib and /usr/lib does, the loader takes the first too.
foreach(name ${conflicts_FILENAMES})
  list(GET conflicts_${name} 0 first)
  list(APPEND libraries ${first})
endforeach()

# A process holds one library of each name. Under their own, ours could stand in for NumPy's or ssl's, or theirs for ours.
set(prefix "")
if(patchelf)
  set(prefix nstar-)
else()
  message(WARNING "patchelf was not found, so the wheel's libraries keep their usual names")
endif()

file(MAKE_DIRECTORY ${package}/lib)
foreach(library ${libraries})
  get_filename_component(name ${library} NAME)
  file(COPY_FILE ${library} ${package}/lib/${prefix}${name})
  file(CHMOD ${package}/lib/${prefix}${name} PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  list(APPEND renames --replace-needed ${name} ${prefix}${name})
endforeach()
if(NOT patchelf)
  return()
endif()

function(patch)
  execute_process(COMMAND ${patchelf} ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

file(GLOB carried ${package}/lib/*)
foreach(library ${carried})
  get_filename_component(name ${library} NAME)
  patch(--set-soname ${name} ${library})
  patch(--force-rpath --set-rpath $ORIGIN ${library})
endforeach()
get_filename_component(module_name ${module} NAME)
foreach(file ${carried} ${package}/${module_name} ${package}/bin/nstar)
  patch(${renames} ${file})
endforeach()
