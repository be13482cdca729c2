// From the paper's scores to probabilities of contact, by logistic regression.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "rlscontact/predict.hpp"
#include "runtime/team.hpp"
#include "score/layout.hpp"

namespace rlscontact::detail {

inline constexpr std::size_t kScoreTerms = 22;

inline float logistic(float log_odds) {
  return 1 / (1 + std::exp(-log_odds));
}

// The regression's terms for the pairs of one protein chain: a score against the chain's others,
// the separation, the depth of the two columns, the chain's length and signal, and their products.
class ScoreTerms {
 public:
  // Reads the length, scores, meff and profile.
  ScoreTerms(const Prediction& prediction, const Layout& layout, Range chain);

  std::array<float, kScoreTerms> operator()(std::size_t i, std::size_t j) const;

 private:
  const Prediction& prediction_;
  const Layout& layout_;
  Range chain_;
  std::vector<std::pair<float, float>> depths_;  // On a log scale, and as a share from 0 to 1.
  float length_;
  float scale_;
  float signal_;
};

// L x L probabilities, with 0 on the diagonal and NaN between chains.
std::vector<float> from_scores(Team& team, const Prediction& prediction, const Layout& layout);
std::vector<float> from_log_odds(std::vector<float> log_odds, std::size_t length);

}  // namespace rlscontact::detail
