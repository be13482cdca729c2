#include "solve/sweep.hpp"

#include <Eigen/Cholesky>

namespace rlscontact::detail {
namespace {

template <class T>
void invert_by_ldlt(T* tile) {
  using Square = Eigen::Matrix<T, kTile, kTile>;
  Eigen::Map<Square> matrix(tile);
  const Eigen::LDLT<Square> factors(matrix);
  const Square inverse = factors.solve(Square::Identity());
  matrix = (inverse + inverse.transpose()) / 2;
}

}  // namespace

void invert_definite_tile(float* tile) {
  invert_by_ldlt(tile);
}

void invert_definite_tile(double* tile) {
  invert_by_ldlt(tile);
}

}  // namespace rlscontact::detail
