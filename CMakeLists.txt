cmake_minimum_required(VERSION 3.20...4.0)

file(STRINGS cpp/include/rlscontact/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(rlscontact VERSION ${version} LANGUAGES CXX)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)

option(RLSCONTACT_INSTALL "Install the C++ library and its CMake package" ${top_level})
option(RLSCONTACT_PYTHON "Build the Python extension" OFF)
option(RLSCONTACT_TESTS "Build the C++ tests" OFF)
option(RLSCONTACT_OPENMP "Use OpenMP if the compiler has it" ON)
option(RLSCONTACT_WERROR "Treat warnings as errors" OFF)
option(RLSCONTACT_SANITIZE "Stop at the first finding of ASan or UBSan" OFF)

if(top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Settings for every target of ours. A program that links the library inherits only C++17, and the
# sanitizers' run-time libraries if they are on.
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
  # A host's -ffast-math would remove the checks for NaN, and a host may name no build type.
  if(NOT top_level OR CMAKE_CXX_FLAGS MATCHES "-Ofast|-math")
    target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O3> -fno-fast-math)
  endif()
  if(RLSCONTACT_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(${target} PRIVATE ${sanitizers} -fno-omit-frame-pointer)
    target_compile_definitions(${target} PRIVATE RLSCONTACT_SANITIZE _GLIBCXX_ASSERTIONS)
    target_link_options(${target} PUBLIC ${sanitizers})
  endif()
endfunction()

add_subdirectory(cpp)

if(RLSCONTACT_PYTHON)
  add_subdirectory(cpp/bindings)
endif()

if(RLSCONTACT_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
