#include "api/internals.hpp"

#include <stdexcept>

#include "learned/probability.hpp"
#include "learned/refiner/features.hpp"
#include "score/score.hpp"

namespace rlscontact::detail {

RefinerInputs refiner_inputs(const MsaView& msa, const Options& options) {
  const std::size_t length = msa.columns;
  RefinerInputs inputs;
  Options refining = options;
  refining.refine = true;
  const auto keep_features = [&](Team&, const Features& features) {
    inputs.columns = features.column_inputs();
    inputs.pairs.resize(length * length * Features::kPairInputs);
    for (std::size_t k = 0; k < length * length; ++k)
      features.pair_inputs(k / length, k % length, &inputs.pairs[k * Features::kPairInputs]);
    return std::vector<float>(length * length);
  };
  inputs.prediction = run_stages(msa, refining, {keep_features, /*skips_couplings=*/true});
  inputs.prediction.scores = product_correction(inputs.prediction.raw_scores.data(), length);
  inputs.prediction.probabilities.clear();
  return inputs;
}

std::vector<Terms> score_terms(const Prediction& prediction) {
  const std::size_t length = prediction.length;
  if (length < 2 || prediction.profile.size() != length * letters(Alphabet::protein).size())
    throw std::invalid_argument("the scores and the profile must be those of one protein");
  const Options options;
  const Layout layout(options, length);
  const ScoreTerms terms_of(prediction, layout, {0, length});
  std::vector<Terms> result(length * length);
  for (std::size_t k = 0; k < result.size(); ++k) result[k] = terms_of(k / length, k % length);
  return result;
}

}  // namespace rlscontact::detail
