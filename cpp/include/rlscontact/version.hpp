// The one place where the version is written. CMake and the Python package read it here.
#pragma once

namespace rlscontact {

inline constexpr const char* version = "0.1.0";

}  // namespace rlscontact
