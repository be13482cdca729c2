#include "weights/weights.hpp"

#include "rlscontact/errors.hpp"
#include "weights/hamming.hpp"
#include "weights/k3.hpp"

namespace rlscontact::detail {
namespace {

// The weight of one copy of each distinct row, before the caller's own weights.
std::vector<double> unit_weights(Team& team, const DistinctRows& distinct, const Parameters& used) {
  std::vector<double> weights(distinct.size(), 1.0);
  if (used.threshold) {
    const auto scheme = used.weighting == Weighting::k3 ? k3_weights : hamming_weights;
    weights = scheme(team, distinct, *used.threshold);
  }
  if (distinct.last_is_empty()) weights.back() = 0;
  return weights;
}

}  // namespace

Weights weigh(Team& team, const DistinctRows& distinct, const Parameters& parameters,
              const std::vector<double>& given) {
  const auto units = unit_weights(team, distinct, parameters);

  Weights weights;
  weights.of_input.resize(distinct.of_input.size());
  std::vector<double> totals(distinct.size());
  for (std::size_t p = 0; p < distinct.of_input.size(); ++p) {
    const std::size_t row = distinct.of_input[p];
    if (row == DistinctRows::kDropped) continue;
    weights.of_input[p] = units[row] * (given.empty() ? 1 : given[p]);
    totals[row] += weights.of_input[p];
  }

  WeightedRows& merged = weights.merged;
  merged.columns = distinct.columns;
  merged.states = distinct.states;
  for (std::size_t row = 0; row < distinct.size(); ++row) {
    if (totals[row] == 0) continue;
    merged.rows.push_back(distinct.rows[row]);
    merged.weights.push_back(totals[row]);
    merged.meff += totals[row];
  }
  if (merged.rows.empty()) {
    throw AlignmentError(given.empty() ? "the alignment holds nothing but gaps"
                                       : "every row that holds a residue has weight 0");
  }
  return weights;
}

}  // namespace rlscontact::detail
