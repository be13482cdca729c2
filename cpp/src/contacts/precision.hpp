// A structure's contacts, and the share of a prediction's best pairs that are among them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "rlscontact/contacts.hpp"

namespace rlscontact::detail {

using Point = std::array<double, 3>;

constexpr double contact_distance = 8;  // In angstroms.

// For each pair of columns: 1 if two of their atoms are closer than `contact_distance`, else 0, and
// -1 if either column has no atoms.
std::vector<std::int8_t> contact_map(const std::vector<std::vector<Point>>& atoms);

// The best pairs among those that the contact map knows.
std::vector<Contact> top_resolved(const float* scores, const std::int8_t* contacts,
                                  std::size_t length, const Selection& selection,
                                  const Numbering& numbering);

// The share of contacts among those pairs, or NaN if there are none.
double precision(const float* scores, const std::int8_t* contacts, std::size_t length,
                 const Selection& selection, const Numbering& numbering);

}  // namespace rlscontact::detail
