#include "bindings.hpp"

void rlscontact::bindings::bind_contacts(py::module_& /*module*/) {}
