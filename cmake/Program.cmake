# bsf_add_program(NAME [LINALG] [LP] SOURCES...)
#
# Makes the program NAME from plugins and every command of the framework; with LINALG, the plugins may use
# bsf/linalg; LP adds that, the LP solvers and their commands.
#
# The target NAME_simulated, built only when asked for, is the same program as SimGrid's SMPI loads it. Only the one
# file that includes mpi.h is compiled again for it, so a simulation times the very objects that a real run uses.
function(bsf_add_program name)
  cmake_parse_arguments(PARSE_ARGV 1 with "LINALG;LP" "" "")
  get_property(root GLOBAL PROPERTY BSF_ROOT)
  add_library(${name}_objects OBJECT EXCLUDE_FROM_ALL ${root}/bsf/cli/main.cpp ${with_UNPARSED_ARGUMENTS})
  set_target_properties(${name}_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(${name}_objects PUBLIC
    $<$<BOOL:${with_LP}>:bsf::lp_whole> $<$<BOOL:${with_LINALG}>:bsf::linalg_whole> bsf::farm_whole)

  add_executable(${name})
  target_link_libraries(${name} PRIVATE ${name}_objects bsf::farm ${CMAKE_DL_LIBS})

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/smpi)
  set(network ${folder}/${name}_network.o)
  add_custom_command(
    OUTPUT ${network}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND smpicxx -std=c++20 -O2 -DSMPI_NO_OVERRIDE_MALLOC -I${root} -MD -MF ${network}.d
            -c ${root}/bsf/farm/network.cpp -o ${network}
    DEPENDS ${root}/bsf/farm/network.cpp
    DEPFILE ${network}.d
    COMMENT "Building the network layer for SimGrid"
    VERBATIM)
  add_library(${name}_simulated MODULE EXCLUDE_FROM_ALL ${network})
  set_target_properties(${name}_simulated PROPERTIES PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder})
  target_link_libraries(${name}_simulated PRIVATE ${name}_objects simgrid ${CMAKE_DL_LIBS})
  target_link_options(${name}_simulated PRIVATE LINKER:-z,defs LINKER:-Bsymbolic-functions)
endfunction()
