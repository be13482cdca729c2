// The K3 screen never drops a neighbour, and the vector kernel gives the definition's weights.
#include <algorithm>
#include <set>

#include "check.hpp"
#include "families.hpp"
#include "rlscontact/stages.hpp"
#include "weights/k3.hpp"

using namespace rlscontact;
using namespace rlscontact::detail;

namespace {

double normalized_k3(const std::uint8_t* p, const std::uint8_t* q, std::size_t columns) {
  const double norms = std::sqrt(k3(p, p, columns) * k3(q, q, columns));
  return norms > 0 ? k3(p, q, columns) / norms : 0;
}

std::set<std::pair<std::size_t, std::size_t>> survivors(const DistinctRows& rows,
                                                        double threshold) {
  Team team(1);
  std::vector<double> norms;
  for (const auto* row : rows.rows) norms.push_back(std::sqrt(k3(row, row, rows.columns)));
  std::set<std::pair<std::size_t, std::size_t>> passed;
  screen_all_pairs(team, PaddedRows(team, rows), k3_screen(norms, threshold),
                   [&](const Candidates& pairs, std::size_t) {
                     pairs.for_each([&](std::size_t p, std::size_t q) { passed.emplace(p, q); });
                   });
  return passed;
}

}  // namespace

// At a threshold just below a pair's similarity, which is the hardest case for that pair. Islands
// of identity between gaps, at every offset, are where the bound is tightest.
TEST(the_bound_never_drops_a_neighbour) {
  std::mt19937 random(1);
  Team team(1);
  std::size_t checked = 0;
  for (unsigned trial = 0; trial < 3000; ++trial) {
    const std::size_t columns = 2 + random() % 130;
    Family family(2, columns, trial);
    const std::size_t gap_every = 2 + random() % 40;
    for (std::size_t i = 0; i < columns && trial % 2 == 0; ++i) {
      family.codes[columns + i] = random() % gap_every == 0 ? 20 : family.codes[i];
    }
    const DistinctRows rows = distinct_rows(team, family.view, {});
    if (rows.size() < 2) continue;
    const double similarity = normalized_k3(rows.rows[0], rows.rows[1], columns);
    if (similarity == 0) continue;
    CHECK(survivors(rows, similarity * (1 - 1e-12)).size() == 1);
    ++checked;
  }
  CHECK(checked > 2000);
}

TEST(the_bound_keeps_all_neighbours_and_few_others) {
  const Family family(150, 83);
  Team team(1);
  const DistinctRows rows = distinct_rows(team, family.view, {});
  const auto passed = survivors(rows, 0.3);
  std::size_t neighbours = 0;
  for (std::size_t q = 0; q < rows.size(); ++q) {
    for (std::size_t p = 0; p < q; ++p) {
      if (normalized_k3(rows.rows[p], rows.rows[q], rows.columns) <= 0.3) continue;
      CHECK(passed.count({p, q}) == 1);
      ++neighbours;
    }
  }
  CHECK(neighbours > 50);
  CHECK(passed.size() < 4 * neighbours);
}

TEST(k3_weights_follow_the_definition) {
  const Family family(70, 341);
  const MsaView& msa = family.view;
  const auto weights = sequence_weights(msa);
  for (std::size_t p = 0; p < msa.rows; p += 7) {
    double sum = 0;
    for (std::size_t q = 0; q < msa.rows; ++q) {
      const double similarity = normalized_k3(msa.row(p), msa.row(q), msa.columns);
      if (similarity > 0.3) sum += similarity;
    }
    CHECK_NEAR(weights[p], 1 / sum, 1e-6);
  }
}
