include(${PROJECT_SOURCE_DIR}/cmake/find_eigen.cmake)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(rlscontact STATIC ${sources})
add_library(rlscontact::rlscontact ALIAS rlscontact)
rlscontact_configure(rlscontact)
target_include_directories(rlscontact
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_include_directories(rlscontact SYSTEM PRIVATE ${RLSCONTACT_EIGEN_DIR})
target_link_libraries(rlscontact PRIVATE Threads::Threads)
