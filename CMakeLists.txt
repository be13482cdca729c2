cmake_minimum_required(VERSION 3.20...4.0)

file(STRINGS cpp/include/rlscontact/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(rlscontact VERSION ${version} LANGUAGES CXX)

option(RLSCONTACT_PYTHON "Build the Python extension" OFF)
option(RLSCONTACT_TESTS "Build the C++ tests" OFF)
option(RLSCONTACT_OPENMP "Use OpenMP if the compiler has it" ON)
option(RLSCONTACT_WERROR "Treat warnings as errors" OFF)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Settings for every target of ours. None of them reaches a program that links the library.
function(rlscontact_configure target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${RLSCONTACT_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 17
    CXX_EXTENSIONS OFF
    CXX_VISIBILITY_PRESET hidden
    POSITION_INDEPENDENT_CODE ON
    VISIBILITY_INLINES_HIDDEN ON)
endfunction()

add_subdirectory(cpp)

if(RLSCONTACT_PYTHON)
  add_subdirectory(cpp/bindings)
endif()

if(RLSCONTACT_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
