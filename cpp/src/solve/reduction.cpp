#include "solve/reduction.hpp"

#include <cmath>

namespace rlscontact::detail {

Reduction::Reduction(const Sample& sample)
    : states_(sample.states),
      starts_{0},
      indices_(sample.dimension()),
      values_(sample.dimension(), 1) {
  for (std::size_t i = 0; i < sample.columns; ++i) {
    std::vector<std::size_t> absent;
    for (std::size_t a = 0; a < states_; ++a) {
      const std::size_t full = i * states_ + a;
      if (!sample.occurs(i, a)) absent.push_back(full);
      if (sample.occurs(i, a) || absent.size() == 1) {
        indices_[full] = sources_.size();
        sources_.push_back(full);
      }
    }
    for (const std::size_t full : absent) {
      indices_[full] = indices_[absent.front()];
      values_[full] = 1 / std::sqrt(static_cast<double>(absent.size()));
    }
    starts_.push_back(sources_.size());
  }
}

}  // namespace rlscontact::detail
