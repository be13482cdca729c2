// Stage 1: a weight for each row, so that a cluster of near copies counts about once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "rlscontact/options.hpp"
#include "weights/rows.hpp"

namespace rlscontact::detail {

// The distinct rows that weigh more than 0, each with the total weight of its copies.
struct WeightedRows {
  std::size_t columns = 0;
  std::size_t states = 0;
  std::vector<const std::uint8_t*> rows;
  std::vector<double> weights;
  double meff = 0;

  std::size_t size() const { return rows.size(); }
};

struct Weights {
  std::vector<double> of_input;
  WeightedRows merged;
};

Weights weigh(Team& team, const DistinctRows& distinct, const Parameters& parameters,
              const std::vector<double>& given);

}  // namespace rlscontact::detail
