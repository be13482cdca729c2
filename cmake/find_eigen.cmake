# Sets RLSCONTACT_EIGEN_DIR to Eigen's headers: the system's if it has them, and otherwise those of
# the PyPI package cmeel-eigen, which pip installs as a build requirement.
if(NOT RLSCONTACT_EIGEN_DIR)
  find_package(Eigen3 QUIET NO_MODULE)
  if(Eigen3_FOUND AND Eigen3_VERSION VERSION_GREATER_EQUAL 3.4)
    get_target_property(eigen_hints Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
  else()
    find_package(Python QUIET COMPONENTS Interpreter)
    if(Python_FOUND)
      execute_process(
        COMMAND ${Python_EXECUTABLE} -c
          "import sys; print(*(p + '/cmeel.prefix/include/eigen3' for p in sys.path if p), sep=';')"
        OUTPUT_VARIABLE eigen_hints OUTPUT_STRIP_TRAILING_WHITESPACE)
    endif()
  endif()
  find_path(RLSCONTACT_EIGEN_DIR Eigen/Cholesky
    PATHS ${eigen_hints} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH DOC "Folder with Eigen's headers")
endif()

if(NOT RLSCONTACT_EIGEN_DIR)
  message(FATAL_ERROR
    "rlscontact needs Eigen 3.4 or later. Install it (libeigen3-dev, or `pip install cmeel-eigen`), "
    "or pass -DRLSCONTACT_EIGEN_DIR=<the folder that holds Eigen/>.")
endif()
