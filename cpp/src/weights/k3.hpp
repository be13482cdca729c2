// The paper's K3 kernel, and the weights that it gives (Andreatta et al. 2014, section 3.1).
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "weights/neighbours.hpp"

namespace rlscontact::detail {

// b(a,c) = q(a,c) / sqrt(q(a,a) q(c,c)), and 0 if either is the gap.
double residue_similarity(std::size_t a, std::size_t c);

// K(p,q): the products of b over every window of 1 to 10 columns, summed.
double k3(const std::uint8_t* p, const std::uint8_t* q, std::size_t columns);

// Passes every pair with K(p,q) > threshold * norms[p] * norms[q], and few others.
Screen k3_screen(const std::vector<double>& norms, double threshold);

// w(p) = 1 / the sum of K^(p,q) over the rows q with K^(p,q) > threshold.
std::vector<double> k3_weights(Team& team, const DistinctRows& distinct, double threshold);

}  // namespace rlscontact::detail
