#include "solve/cost.hpp"

#include <algorithm>

#include "simd/kernels.hpp"

namespace rlscontact::detail {
namespace {

constexpr double kNanosecond = 1e-9;

struct Counts {
  explicit Counts(const JobSize& size)
      : n(static_cast<double>(round_up(size.dimension(), kTile))),
        m(static_cast<double>(round_up(size.rows + 1, kTile))),
        columns(static_cast<double>(size.columns)),
        entries(static_cast<double>(size.entries + size.dimension())),
        flop(size.number_bytes() / sizeof(float) * kNanosecond / kernels().gigaflops),
        strip(size.number_bytes() / sizeof(float) * 3.0 * kNanosecond) {}

  double n, m, columns, entries;
  double flop;   // Seconds for one operation of a dense product.
  double strip;  // Seconds to add one listed strip.
};

}  // namespace

double dense_square_seconds(const JobSize& size) {
  const Counts c(size);
  return c.n * c.n * (c.n + kTile) * c.flop;
}

double sparse_square_seconds(const JobSize& size) {
  const Counts c(size);
  return c.n / kTile * (1.5 * c.entries + 10 * (c.m + c.n)) * c.strip;
}

double primal_seconds(const JobSize& size) {
  const Counts c(size);
  const double pair_counts = (c.entries * c.entries / c.m / 2 + 2 * c.n * c.n) * kNanosecond;
  const double solve = 4.0 / 3 * c.n * c.n * (c.n + 8 * kTile) * c.flop;
  return pair_counts + std::min(dense_square_seconds(size), sparse_square_seconds(size)) + solve;
}

double dual_seconds(const JobSize& size) {
  const Counts c(size);
  const double inverse = 3 * c.m * c.m * (c.m + 4 * kTile) * c.flop;
  const double blocks = c.columns * (c.entries / 2 + 200 * c.columns);
  return inverse + (3 * c.entries * c.m / kTile + 15 * c.m * c.columns + blocks) * c.strip;
}

}  // namespace rlscontact::detail
