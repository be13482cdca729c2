// Smith-Waterman alignment with Gotoh's affine gaps, whose costs vary from place to place.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace rlscontact::detail {

struct GapCost {
  float open = 0;
  float extend = 0;
};

// Aligns columns with the residues of a polymer. All scores and costs are in bits.
struct AlignmentModel {
  std::size_t letters = 0;         // The width of `match`.
  std::vector<float> match;        // Columns x letters.
  std::vector<float> occupancy;    // The share of rows that fill each column; lowers its gap costs.
  std::vector<GapCost> insertion;  // For residues that come before each column and have none.
  std::vector<std::uint8_t> codes;  // The letter of each residue.
  std::vector<GapCost> deletion;    // For columns that come before each residue and have none.
};

struct LocalAlignment {
  std::vector<std::int64_t> residues;  // For each column, the index of its residue, or -1.
  float score = 0;
};

// Each end of the alignment earns `end_bonus` if it reaches an end of the columns or the polymer.
LocalAlignment align_locally(const AlignmentModel& model, float end_bonus);

}  // namespace rlscontact::detail
