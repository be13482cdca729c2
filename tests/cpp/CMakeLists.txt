file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(rlscontact_tests ${sources})
rlscontact_configure(rlscontact_tests)
target_include_directories(rlscontact_tests PRIVATE ${PROJECT_SOURCE_DIR}/cpp/src)
target_include_directories(rlscontact_tests SYSTEM PRIVATE ${RLSCONTACT_EIGEN_DIR})
target_link_libraries(rlscontact_tests PRIVATE rlscontact::rlscontact)

# One test calls the library from inside a parallel region of its own.
if(RLSCONTACT_OPENMP)
  find_package(OpenMP QUIET COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(rlscontact_tests PRIVATE OpenMP::OpenMP_CXX)
  endif()
endif()

# A level that the processor lacks is skipped.
foreach(level baseline avx2 avx512)
  add_test(NAME cpp_${level} COMMAND rlscontact_tests)
  set_tests_properties(cpp_${level} PROPERTIES
    ENVIRONMENT RLSCONTACT_SIMD=${level} SKIP_REGULAR_EXPRESSION "SKIPPED: ")
endforeach()
