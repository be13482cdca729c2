#include "bindings.hpp"

void rlscontact::bindings::bind_method(py::module_& /*module*/) {}
