// The extension rlscontact._core: one submodule for each topic.
#include "../src/runtime/machine.hpp"
#include "bindings.hpp"
#include "rlscontact/errors.hpp"
#include "rlscontact/version.hpp"

PYBIND11_MODULE(_core, module) {
  namespace py = pybind11;
  using namespace rlscontact;

  module.attr("version") = version;
  module.def("default_threads", [](int cores) { return detail::default_threads(cores); });

  // pybind11 itself turns std::invalid_argument into ValueError, and MemoryError into Python's.
  auto& error =
      py::register_local_exception<AlignmentError>(module, "AlignmentError", PyExc_ValueError);
  error.attr("__module__") = "rlscontact";
  error.attr("__doc__") =
      "An alignment, structure or saved prediction is not usable. The message names the cause.";

  py::enum_<Alphabet>(module, "Alphabet")
      .value("protein", Alphabet::protein)
      .value("rna", Alphabet::rna)
      .def_property_readonly("letters", &letters);

  auto method = module.def_submodule("method");
  bindings::bind_method(method);
  auto reading = module.def_submodule("reading");
  bindings::bind_reading(reading);
  auto contacts = module.def_submodule("contacts");
  bindings::bind_contacts(contacts);
}
