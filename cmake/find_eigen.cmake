# Sets RLSCONTACT_EIGEN_DIR to Eigen's headers: the host project's or the system's, and otherwise
# those of the PyPI package cmeel-eigen, which pip installs as a build requirement.
if(NOT RLSCONTACT_EIGEN_DIR)
  if(NOT TARGET Eigen3::Eigen)
    find_package(Eigen3 QUIET NO_MODULE)
  endif()
  if(TARGET Eigen3::Eigen AND (NOT Eigen3_VERSION OR Eigen3_VERSION VERSION_GREATER_EQUAL 3.4))
    get_target_property(eigen_hints Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
    string(REGEX REPLACE "\\$<BUILD_INTERFACE:([^>]*)>" "\\1" eigen_hints "${eigen_hints}")
  else()
    # Not find_package(Python): its cache would miss an environment that is activated later.
    set(eigen_python python3)
    if(Python_EXECUTABLE)
      set(eigen_python "${Python_EXECUTABLE}")
    endif()
    execute_process(
      COMMAND "${eigen_python}" -c
        "import sys; print(*(p + '/cmeel.prefix/include/eigen3' for p in sys.path if p), sep=';')"
      OUTPUT_VARIABLE eigen_hints OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  find_path(RLSCONTACT_EIGEN_DIR Eigen/Cholesky
    PATHS ${eigen_hints} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH DOC "Folder with Eigen's headers")
endif()

if(NOT RLSCONTACT_EIGEN_DIR)
  message(FATAL_ERROR
    "rlscontact needs Eigen 3.4 or later. Install it (libeigen3-dev, or `pip install cmeel-eigen`), "
    "or pass -DRLSCONTACT_EIGEN_DIR=<the folder that holds Eigen/>.")
endif()
