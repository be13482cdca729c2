#include "weights/hamming.hpp"

#include <cmath>

#include "weights/neighbours.hpp"

namespace rlscontact::detail {
namespace {

std::size_t fewest_matches(std::size_t columns, double threshold) {
  std::size_t matches = 0;
  while (static_cast<double>(matches) / static_cast<double>(columns) <= threshold) ++matches;
  return matches;
}

}  // namespace

std::vector<double> hamming_weights(Team& team, const DistinctRows& distinct, double threshold) {
  const PaddedRows padded(team, distinct);
  const std::size_t padding = padded.columns - distinct.columns;  // It always matches.
  const auto needed = static_cast<double>(fewest_matches(distinct.columns, threshold) + padding);

  Screen screen;
  screen.kernel = kernels().similarity.screen_by_sum;
  for (std::size_t code = 0; code < padded.codes; ++code)
    screen.table[code * kTableWidth + code] = 1;
  screen.limits.assign(distinct.size(), static_cast<float>(std::sqrt(needed - 0.5)));

  NeighbourSums sums(distinct, team.threads());
  screen_all_pairs(team, padded, screen, [&](const Candidates& pairs, std::size_t thread) {
    pairs.for_each([&](std::size_t p, std::size_t q) { sums.add(thread, p, q, 1); });
  });
  return sums.reciprocals();
}

}  // namespace rlscontact::detail
