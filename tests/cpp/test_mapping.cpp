// The local alignment and the contact map, on inputs small enough to work out in the head.
#include "check.hpp"
#include "contacts/local_alignment.hpp"
#include "contacts/mapping.hpp"
#include "contacts/precision.hpp"

namespace {

using namespace rlscontact::detail;
using Residues = std::vector<std::int64_t>;

// Column i scores 5 for letter i and -4 for any other. A gap of n costs 2 + n at most.
AlignmentModel model_of(std::size_t columns, const std::vector<std::uint8_t>& codes) {
  AlignmentModel model{10,
                       std::vector<float>(columns * 10, -4),
                       std::vector<float>(columns, 1),
                       std::vector<GapCost>(columns, {3, 1}),
                       codes,
                       std::vector<GapCost>(codes.size(), {3, 1})};
  for (std::size_t i = 0; i < columns; ++i) model.match[i * 10 + i] = 5;
  return model;
}

}  // namespace

TEST(local_alignment_has_affine_gaps_on_both_sides) {
  const auto alignment = align_locally(model_of(8, {9, 0, 1, 4, 5, 9, 9, 9, 6, 7, 9}), 0);
  CHECK(alignment.residues == Residues{1, 2, -1, -1, 3, 4, 8, 9});
  CHECK(alignment.score == 6 * 5 - 4 - 5);
}

TEST(local_alignment_reaches_an_end_for_a_bonus) {
  CHECK(align_locally(model_of(4, {9, 1, 2, 9}), 3).residues == Residues{-1, 1, 2, -1});
  CHECK(align_locally(model_of(4, {9, 1, 2, 9}), 5).residues == Residues{0, 1, 2, 3});
}

TEST(local_alignment_may_be_empty) {
  CHECK(align_locally(model_of(2, {9, 9}), 0).residues == Residues{-1, -1});
  CHECK(align_locally(model_of(2, {}), 4).residues == Residues{-1, -1});
}

TEST(mapping_refuses_sizes_that_disagree) {
  Family family;
  family.sequence = "MK";
  CHECK_THROWS(std::invalid_argument, "must fit the sequence", map_columns(family, {}));
}

TEST(a_contact_is_under_eight_angstroms_between_any_atoms) {
  const auto map = contact_map({{{0, 0, 0}}, {{8, 0, 0}}, {}, {{-30, 0, 0}, {-7.9, 0, 0}}});
  CHECK(std::vector<int>(map.begin(), map.begin() + 4) == std::vector<int>{1, 0, -1, 1});
}
