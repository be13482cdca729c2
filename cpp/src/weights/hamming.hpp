// The paper's alternative weighting, by the share of identical columns.
#pragma once

#include <vector>

#include "weights/rows.hpp"

namespace rlscontact::detail {

// w(p) = 1 / the number of rows that match p in more than `threshold` of the columns. A gap
// matches a gap.
std::vector<double> hamming_weights(Team& team, const DistinctRows& distinct, double threshold);

}  // namespace rlscontact::detail
