nstar_tests(nstar_cluster)

if(TARGET nstar_mpi AND MPIEXEC_EXECUTABLE)
  foreach(case same_bytes input errors interrupt)
    add_test(NAME "cluster: mpirun ${case}"
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/mpirun.sh ${MPIEXEC_EXECUTABLE} $<TARGET_FILE:nstar> ${case})
  endforeach()
  add_test(NAME "cluster: scripts under mpirun"
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/scripts.sh ${MPIEXEC_EXECUTABLE} $<TARGET_FILE:nstar>)
endif()
