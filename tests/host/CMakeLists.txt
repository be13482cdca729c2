# An awkward host for add_subdirectory: it has an Eigen of its own with another layout, fast
# mathematics, an older standard, and a shared library between itself and ours.
cmake_minimum_required(VERSION 3.20)
project(host LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 14)
add_compile_options(-ffast-math)

add_library(eigen INTERFACE)
add_library(Eigen3::Eigen ALIAS eigen)
target_include_directories(eigen SYSTEM INTERFACE $<BUILD_INTERFACE:${HOST_EIGEN_DIR}>)
target_compile_definitions(eigen INTERFACE EIGEN_DEFAULT_DENSE_INDEX_TYPE=int)

set(build_type "${CMAKE_BUILD_TYPE}")
add_subdirectory(../.. rlscontact)
if(NOT CMAKE_BUILD_TYPE STREQUAL build_type)
  message(FATAL_ERROR "rlscontact changed its host's build type")
endif()

add_library(plugin SHARED plugin.cpp)
target_link_libraries(plugin PRIVATE rlscontact::rlscontact Eigen3::Eigen)

add_executable(host ../../examples/cpp/contacts.cpp)
target_link_libraries(host PRIVATE rlscontact::rlscontact)

add_executable(checks main.cpp)
target_link_libraries(checks PRIVATE plugin)
