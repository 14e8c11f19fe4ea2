# `cmake --install`, and find_package(bsf) for both an installed tree and this build folder.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(header_folder ${CMAKE_INSTALL_INCLUDEDIR}/bsf)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/bsf)
target_include_directories(bsf_flags INTERFACE $<INSTALL_INTERFACE:${header_folder}>)

install(TARGETS bsf bsf-cbc)
install(TARGETS ${exported_targets} EXPORT bsfTargets)
install(DIRECTORY bsf problems DESTINATION ${header_folder} FILES_MATCHING PATTERN *.hpp)
install(SCRIPT cmake/MarkInternal.cmake)
install(CODE "
  get_filename_component(headers \"${header_folder}\" ABSOLUTE BASE_DIR \"\${CMAKE_INSTALL_PREFIX}\")
  bsf_mark_internal(\"\$ENV{DESTDIR}\${headers}\" \"${PROJECT_SOURCE_DIR}/docs/headers.md\")")
# bsf_add_program() compiles these two.
install(FILES bsf/cli/main.cpp DESTINATION ${header_folder}/bsf/cli)
install(FILES bsf/farm/network.cpp DESTINATION ${header_folder}/bsf/farm)
install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/bsf)
install(DIRECTORY docs results DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md CONTRIBUTING.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

write_basic_package_version_file(bsfConfigVersion.cmake COMPATIBILITY SameMajorVersion)

set(root ${header_folder})
configure_package_config_file(cmake/bsfConfig.cmake.in installed/bsfConfig.cmake
  INSTALL_DESTINATION ${package_folder} PATH_VARS root)
install(EXPORT bsfTargets NAMESPACE bsf:: DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/installed/bsfConfig.cmake ${PROJECT_BINARY_DIR}/bsfConfigVersion.cmake
  cmake/Program.cmake cmake/FindMETIS.cmake DESTINATION ${package_folder})

set(PACKAGE_root ${PROJECT_SOURCE_DIR})
configure_file(cmake/bsfConfig.cmake.in bsfConfig.cmake @ONLY)
configure_file(cmake/Program.cmake Program.cmake COPYONLY)
configure_file(cmake/FindMETIS.cmake FindMETIS.cmake COPYONLY)
export(EXPORT bsfTargets NAMESPACE bsf:: FILE bsfTargets.cmake)
