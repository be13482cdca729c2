// Whether float32 is accurate enough for a solve. Its error grows with the condition number of
// S^2 + eta I, which is about the square of S's largest eigenvalue over eta.
#pragma once

#include <cstddef>

#include "covariance/sample.hpp"

namespace rlscontact::detail {

// Both throw std::invalid_argument if eta is so small that double would not be enough either.
bool needs_double(const Sample& sample, double eta);

template <class T>
bool needs_double(const T* s, std::size_t n, double eta);

}  // namespace rlscontact::detail
