# heatseam_add_conformance_test(TYPE [PLUGIN TARGET] [NAME TEST] [SETTINGS KEY=VALUE...])
#
# Adds two tests, which put the coupler that a case calls TYPE through the conformance suite on one
# rank and on two. PLUGIN is the target that holds it, and SETTINGS are keys under `coupler`.
function(heatseam_add_conformance_test type)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PLUGIN;NAME" "SETTINGS")
  if(NOT arg_NAME)
    set(arg_NAME ${type}_conforms)
  endif()
  set(command $<TARGET_FILE:heatseam::conformance> ${type} ${arg_SETTINGS})
  if(arg_PLUGIN)
    list(APPEND command --plugin $<TARGET_FILE:${arg_PLUGIN}>)
  endif()
  find_program(MPIEXEC_EXECUTABLE NAMES mpiexec mpirun REQUIRED)
  add_test(NAME ${arg_NAME} COMMAND ${command})
  add_test(NAME ${arg_NAME}_on_2_ranks COMMAND ${MPIEXEC_EXECUTABLE} -n 2 ${command})
  # These let Open MPI run in a container, or on one core. Other MPIs pass over them.
  set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
                  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1)
  set_tests_properties(${arg_NAME}_on_2_ranks PROPERTIES PROCESSORS 2 ENVIRONMENT "${environment}")
  set_tests_properties(${arg_NAME} ${arg_NAME}_on_2_ranks PROPERTIES TIMEOUT 600)
endfunction()
