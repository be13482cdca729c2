// Bindings for ranking pairs.
#include "rlscontact/contacts.hpp"

#include "bindings.hpp"

namespace rlscontact::bindings {
namespace {

std::size_t side_of(const py::array& matrix) {
  if (matrix.ndim() != 2 || matrix.shape(0) != matrix.shape(1))
    throw py::value_error("the matrix must be square");
  return static_cast<std::size_t>(matrix.shape(0));
}

// The two columns of each listed pair.
Array<std::uint32_t> top_columns(const Array<float>& scores, const Selection& selection,
                                 const Numbering& numbering) {
  const std::size_t length = side_of(scores);
  std::vector<std::uint32_t> columns;
  {
    const py::gil_scoped_release release;
    for (const Contact& contact : top(scores.data(), length, selection, numbering))
      columns.insert(columns.end(), {contact.column_i, contact.column_j});
  }
  const std::size_t count = columns.size() / 2;
  return to_array(std::move(columns), {count, 2});
}

}  // namespace

void bind_contacts(py::module_& module) {
  py::enum_<Pairs>(module, "Pairs")
      .value("all", Pairs::all)
      .value("within", Pairs::within_chains)
      .value("between", Pairs::between_chains);
  py::class_<Numbering>(module, "Numbering")
      .def(py::init<std::vector<std::int64_t>, std::vector<std::size_t>>());
  py::class_<Selection>(module, "Selection")
      .def(
          py::init<std::optional<std::size_t>, std::int64_t, std::optional<std::int64_t>, Pairs>());
  module.def("top", &top_columns, py::arg("scores").noconvert(), py::arg("selection"),
             py::arg("numbering"));
}

}  // namespace rlscontact::bindings
