# The library, its headers, and what find_package(rlscontact) reads.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rlscontact)
set(needs_openmp OFF)
if(RLSCONTACT_OPENMP AND OpenMP_CXX_FOUND)
  set(needs_openmp ON)
endif()

configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/config.cmake.in rlscontact-config.cmake
  INSTALL_DESTINATION ${package_dir} NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(rlscontact-config-version.cmake COMPATIBILITY SameMajorVersion)

install(TARGETS rlscontact EXPORT rlscontact-targets
  ARCHIVE COMPONENT cpp
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/cpp/include/ TYPE INCLUDE COMPONENT cpp)
install(EXPORT rlscontact-targets NAMESPACE rlscontact:: DESTINATION ${package_dir} COMPONENT cpp)
install(FILES
  ${CMAKE_CURRENT_BINARY_DIR}/rlscontact-config.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/rlscontact-config-version.cmake
  DESTINATION ${package_dir} COMPONENT cpp)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE
  DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/rlscontact COMPONENT cpp)
