// Where the two fitted models hold: the probabilities of the paper's scores, and the refiner.
// docs/refine.md has the measurements behind these limits.
#pragma once

#include <string>
#include <vector>

#include "rlscontact/predict.hpp"

namespace rlscontact::detail {

bool has_probabilities(const MsaView& msa, const Parameters& parameters);

// Advice on a refined prediction whose input is unlike any that the network was trained on.
std::vector<std::string> refiner_warnings(const Prediction& prediction);

}  // namespace rlscontact::detail
