// Stage 3 from a system the size of the alignment's depth: the same Theta, without ever holding S,
// Theta or U. docs/method.md derives it.
//
//     G = (I + U A^-1 U^T)^-1,        Theta_ij = -Re(A_i^-1 U_i^T G U_j A_j^-1)
//
// Here U = (I - s s^T) diag(t) Z B, with s the square roots of the rows' shares, t(p) = s(p) times
// the row's entry, and Z and B as in sample.hpp. So every product with U is a sum of listed strips.
#pragma once

#include "solve/job.hpp"

namespace rlscontact::detail {

void solve_dual(Team& team, const Sample& sample, double eta, bool double_precision,
                const BlockSink& sink);

// The most that it allocates at once.
double dual_bytes(const JobSize& size);

}  // namespace rlscontact::detail
