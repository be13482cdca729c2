// Whether a row of a complex has residues in more than one chain.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "rlscontact/msa.hpp"

namespace rlscontact::detail {

// `chains` has the index of each column's chain.
inline bool is_paired(const MsaView& msa, std::size_t row, const std::vector<std::size_t>& chains) {
  const std::uint8_t* const codes = msa.row(row);
  const std::size_t gap = state_count(msa.alphabet);
  std::size_t first = 0;
  std::size_t end = msa.columns;
  while (first < end && codes[first] == gap) ++first;
  while (first < end && codes[end - 1] == gap) --end;
  const std::size_t* const last = chains.data() + end;
  return std::adjacent_find(chains.data() + first, last, std::not_equal_to<>()) != last;
}

}  // namespace rlscontact::detail
