# Users link bsf::farm, the framework; bsf::linalg, which adds bsf/linalg; or bsf::lp, which adds problems/ to that.
# Sources are found by folder, so a new plugin or command needs no edit here.
file(GLOB_RECURSE framework_sources RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS bsf/*.cpp)
file(GLOB_RECURSE linalg_sources RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS bsf/linalg/*.cpp)
file(GLOB_RECURSE problem_sources RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS problems/*.cpp)
list(FILTER framework_sources EXCLUDE REGEX "/main\\.cpp$|^bsf/farm/network\\.cpp$|^bsf/linalg/")
list(FILTER problem_sources EXCLUDE REGEX "/main\\.cpp$")
bsf_units(framework_units ${framework_sources})
bsf_units(linalg_units ${linalg_sources})
bsf_units(problem_units ${problem_sources})
set_property(GLOBAL PROPERTY BSF_ROOT ${PROJECT_SOURCE_DIR})

set(exported_targets bsf_flags)
macro(bsf_add_library name)
  add_library(bsf_${name} ${ARGN})
  add_library(bsf::${name} ALIAS bsf_${name})
  set_target_properties(bsf_${name} PROPERTIES EXPORT_NAME ${name})
  list(APPEND exported_targets bsf_${name})
endmacro()

# Jobs, plugins and commands register themselves before main(), so the linker must keep objects that nothing names.
macro(bsf_add_whole_library name)
  bsf_add_library(${name}_archive STATIC ${ARGN})
  set_target_properties(bsf_${name}_archive PROPERTIES OUTPUT_NAME bsf_${name})
  target_link_libraries(bsf_${name}_archive PUBLIC bsf_flags)
  target_include_directories(bsf_${name}_archive SYSTEM PRIVATE ${BSF_HEADER_ONLY_DIRECTORIES})
  bsf_add_library(${name}_whole INTERFACE)
  target_link_libraries(bsf_${name}_whole INTERFACE
    "-Wl,--whole-archive,\"$<TARGET_FILE:bsf::${name}_archive>\",--no-whole-archive" bsf_${name}_archive)
endmacro()

bsf_add_whole_library(farm ${framework_units})
target_link_libraries(bsf_farm_archive PRIVATE OpenMP::OpenMP_CXX ${BSF_YAML_TARGET} ZLIB::ZLIB BZip2::BZip2)
target_compile_definitions(bsf_farm_archive PRIVATE BSF_VERSION="${PROJECT_VERSION}")

# network.cpp stays apart: the simulated build replaces it, and nothing else sees mpi.h.
bsf_add_library(network STATIC bsf/farm/network.cpp)
target_link_libraries(bsf_network PRIVATE bsf_flags MPI::MPI_CXX)
bsf_add_library(farm INTERFACE)
target_link_libraries(bsf_farm INTERFACE bsf_farm_whole bsf_network)

bsf_add_whole_library(linalg ${linalg_units})
target_link_libraries(bsf_linalg_archive PRIVATE METIS::METIS)
target_link_libraries(bsf_linalg_whole INTERFACE bsf_farm_whole)
bsf_add_library(linalg INTERFACE)
target_link_libraries(bsf_linalg INTERFACE bsf_linalg_whole bsf_farm)

bsf_add_whole_library(lp ${problem_units})
target_link_libraries(bsf_lp_whole INTERFACE bsf_linalg_whole)
bsf_add_library(lp INTERFACE)
target_link_libraries(bsf_lp INTERFACE bsf_lp_whole bsf_farm)

# Outside the farm, input, output, and the rehearsal that times the farm's work, the framework is not where the time goes; a
# lighter optimization builds it much faster.
set(light_units ${framework_units})
list(FILTER light_units EXCLUDE REGEX "/bsf/((farm|io|parts|predict/rehearsal)/)?[^/]*$")
set_property(SOURCE ${light_units} PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

bsf_add_program(bsf LP)
add_executable(bsf-cbc problems/lp/commands/cbc/main.cpp)
target_link_libraries(bsf-cbc PRIVATE bsf::lp)

# A project that fetches this one builds only what it links.
if(NOT PROJECT_IS_TOP_LEVEL)
  set_target_properties(bsf bsf-cbc bsf_linalg_archive bsf_lp_archive PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
