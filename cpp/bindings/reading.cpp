#include "bindings.hpp"

void rlscontact::bindings::bind_reading(py::module_& /*module*/) {}
