// Stage 2: the modified covariance matrix S (Andreatta et al. 2014, section 2.1).
#pragma once

#include <cstddef>
#include <functional>

#include "covariance/incidence.hpp"
#include "covariance/sample.hpp"

namespace rlscontact::detail {

// Receives the rows of S that belong to column i, up to and including the diagonal block: `states`
// rows of states * (i + 1) numbers, `stride` apart. Called from several threads at once.
using CovarianceRows = std::function<void(std::size_t i, const double* rows, std::size_t stride)>;

void compute_covariance(Team& team, const Sample& sample, const Incidence& z,
                        const CovarianceRows& receive);

double covariance_scratch_bytes(std::size_t dimension, std::size_t states, std::size_t threads);

}  // namespace rlscontact::detail
