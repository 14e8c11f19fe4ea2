set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(yaml-cpp REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(METIS REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

# yaml-cpp names its target with a namespace from version 0.8 on.
if(TARGET yaml-cpp::yaml-cpp)
  set(BSF_YAML_TARGET yaml-cpp::yaml-cpp)
else()
  set(BSF_YAML_TARGET yaml-cpp)
endif()

# These are needed to build the libraries, and not to use them.
set(BSF_HEADER_ONLY_DIRECTORIES ${RANDOM123_INCLUDE_DIR}
  $<TARGET_PROPERTY:CLI11::CLI11,INTERFACE_INCLUDE_DIRECTORIES>
  $<TARGET_PROPERTY:nlohmann_json::nlohmann_json,INTERFACE_INCLUDE_DIRECTORIES>)
