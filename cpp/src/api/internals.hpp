// What screens, training/ and the tests need of the library, and users do not.
#pragma once

#include <functional>
#include <vector>

#include "learned/probability.hpp"
#include "rlscontact/predict.hpp"

namespace rlscontact::detail {

class Features;

// What a caller of run_stages() may do otherwise than predict().
struct Variations {
  // Gives the scores in place of the network, if the options ask to refine. It runs once, on the
  // features of all rows.
  std::function<std::vector<float>(Team&, const Features&)> refiner;
  bool skips_couplings = false;  // Saves time, and leaves Prediction::couplings empty.
};

Prediction run_stages(const MsaView& msa, const Options& options, const Variations& variations);

struct RefinerInputs {
  Prediction prediction;       // The paper's, without probabilities or couplings.
  std::vector<float> columns;  // L x kColumnInputs.
  std::vector<float> pairs;    // L x L x Features::kPairInputs.
};

RefinerInputs refiner_inputs(const MsaView& msa, const Options& options);

// The terms of the regression for each of the L x L pairs, in a prediction of one protein chain.
std::vector<Terms> score_terms(const Prediction& prediction);

}  // namespace rlscontact::detail
