// Stage 3, as the paper has it: build S, and solve (S^2 + eta I) Theta = S.
#pragma once

#include "solve/job.hpp"

namespace rlscontact::detail {

void solve_primal(Team& team, const Sample& sample, double eta, bool double_precision,
                  const BlockSink& sink);

// The most that it allocates at once.
double primal_bytes(const JobSize& size);

}  // namespace rlscontact::detail
