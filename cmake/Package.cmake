# `cpack` in the build folder makes a Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The bsf maintainers")
set(CPACK_PACKAGE_DESCRIPTION "A master-worker skeleton for iterative algorithms, with solvers for linear programs.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Beyond the shared libraries: mpirun, and what the headers and the static libraries need.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "openmpi-bin, libopenmpi-dev, libeigen3-dev, libfmt-dev, libyaml-cpp-dev, zlib1g-dev, libbz2-dev, libmetis-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, cmake, make")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS libsimgrid-dev)

if(BSF_NATIVE)
  configure_file(cmake/Portable.cmake.in Portable.cmake @ONLY)
  set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/Portable.cmake)
endif()
include(CPack)
