// The small tables of each column that the dual solver works from. With A_i = D_i + sqrt(-eta) I,
// they hold V_i = B_i A_i^-1 (states x states, complex).
#pragma once

#include <cstddef>

#include "covariance/sample.hpp"
#include "runtime/buffer.hpp"
#include "simd/kernels.hpp"

namespace rlscontact::detail {

template <class T>
class DualColumns {
 public:
  DualColumns(Team& team, const Sample& sample, double eta);

  static std::size_t numbers_per_column(std::size_t states) {
    return (states + 2) * kTile + 4 * states * states;
  }

  // One strip for each code, and then one for the pseudocounts' row. With u that row's x_i - f_i,
  // the strip holds Re(V_i u), Im(V_i u), and then Re and Im of -mean(z_i)^T V_i u.
  const T* responses(std::size_t i) const { return &memory_[i * stride_]; }

  // V_i as the real matrix [Re, Im; -Im, Re], row-major.
  const T* mixer(std::size_t i) const { return responses(i) + (states_ + 2) * kTile; }

 private:
  std::size_t states_;
  std::size_t stride_;
  Buffer<T> memory_;
};

extern template class DualColumns<float>;
extern template class DualColumns<double>;

}  // namespace rlscontact::detail
