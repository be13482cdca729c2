// Bindings for ranking pairs and for comparing them with a structure.
#include "rlscontact/contacts.hpp"

#include "../src/contacts/mapping.hpp"
#include "../src/contacts/precision.hpp"
#include "bindings.hpp"

namespace rlscontact::bindings {
namespace {

std::size_t side_of(const py::array& matrix, const py::array& other) {
  for (const py::array* array : {&matrix, &other})
    if (array->ndim() != 2 || array->shape(0) != matrix.shape(0) ||
        array->shape(1) != matrix.shape(0))
      throw py::value_error("the matrices must be square, and of one size");
  return static_cast<std::size_t>(matrix.shape(0));
}

// Calls `rank` without the GIL, and returns the two columns of each pair that it lists.
template <class Rank>
Array<std::uint32_t> columns_of(Rank rank) {
  std::vector<std::uint32_t> columns;
  {
    const WithoutGil released;
    for (const Contact& contact : rank())
      columns.insert(columns.end(), {contact.column_i, contact.column_j});
  }
  const std::size_t count = columns.size() / 2;
  return to_array(std::move(columns), {count, 2});
}

void bind_ranking(py::module_& module) {
  py::enum_<Pairs>(module, "Pairs")
      .value("all", Pairs::all)
      .value("within", Pairs::within_chains)
      .value("between", Pairs::between_chains);
  py::class_<Numbering>(module, "Numbering")
      .def(py::init<std::vector<std::int64_t>, std::vector<std::size_t>>());
  py::class_<Selection>(module, "Selection")
      .def(
          py::init<std::optional<std::size_t>, std::int64_t, std::optional<std::int64_t>, Pairs>());
  module.def(
      "top",
      [](const Array<float>& scores, const Selection& selection, const Numbering& numbering) {
        const std::size_t length = side_of(scores, scores);
        return columns_of([&] { return top(scores.data(), length, selection, numbering); });
      },
      py::arg("scores").noconvert(), py::arg("selection"), py::arg("numbering"));
}

void bind_mapping(py::module_& module) {
  using detail::Mapping;
  py::class_<detail::Family>(module, "Family")
      .def(py::init<Alphabet, std::vector<float>, double, std::string, bool,
                    std::vector<std::int64_t>>());
  py::class_<detail::Polymer>(module, "Polymer").def(py::init<std::string, std::vector<bool>>());
  py::class_<Mapping>(module, "Mapping")
      .def_readonly("residues", &Mapping::residues)
      .def_readonly("aligned", &Mapping::aligned)
      .def_readonly("identity", &Mapping::identity)
      .def_readonly("bits", &Mapping::bits)
      .def_readonly("by_query", &Mapping::by_query)
      .def_readonly("related", &Mapping::related);
  module.def("map_columns", &detail::map_columns, py::call_guard<WithoutGil>());
}

void bind_precision(py::module_& module) {
  module.def("contact_map", [](const std::vector<std::vector<detail::Point>>& atoms) {
    std::vector<std::int8_t> contacts;
    {
      const WithoutGil released;
      contacts = detail::contact_map(atoms);
    }
    return to_array(std::move(contacts), {atoms.size(), atoms.size()});
  });
  module.def(
      "top_resolved",
      [](const Array<float>& scores, const Array<std::int8_t>& contacts, const Selection& selection,
         const Numbering& numbering) {
        const std::size_t length = side_of(scores, contacts);
        return columns_of([&] {
          return detail::top_resolved(scores.data(), contacts.data(), length, selection, numbering);
        });
      },
      py::arg("scores").noconvert(), py::arg("contacts").noconvert(), py::arg("selection"),
      py::arg("numbering"));
  module.def(
      "precision",
      [](const Array<float>& scores, const Array<std::int8_t>& contacts, const Selection& selection,
         const Numbering& numbering) {
        const std::size_t length = side_of(scores, contacts);
        const WithoutGil released;
        return detail::precision(scores.data(), contacts.data(), length, selection, numbering);
      },
      py::arg("scores").noconvert(), py::arg("contacts").noconvert(), py::arg("selection"),
      py::arg("numbering"));
}

}  // namespace

void bind_contacts(py::module_& module) {
  bind_ranking(module);
  bind_mapping(module);
  bind_precision(module);
}

}  // namespace rlscontact::bindings
