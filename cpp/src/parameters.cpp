#include "parameters.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <locale>
#include <sstream>
#include <stdexcept>

#include "rlscontact/errors.hpp"

namespace rlscontact::detail {
namespace {

struct Defaults {
  Weighting weighting;
  double hamming_threshold;
  double regularization;
  double pseudocount;
};

constexpr double kK3Threshold = 0.3;
constexpr Defaults kProtein{Weighting::k3, 0.62, 1000, 44};
constexpr Defaults kRna{Weighting::hamming, 0.9, 10, 44.0 * 5 / 21};

void check_shape(const MsaView& msa) {
  if (msa.rows == 0 || msa.codes == nullptr) throw AlignmentError("the alignment is empty");
  if (msa.columns < 2) {
    throw AlignmentError("a contact takes two columns, and the alignment has " +
                         std::to_string(msa.columns));
  }
}

void check_selection(const MsaView& msa, const Options& options) {
  require(options.min_coverage >= 0 && options.min_coverage <= 1, "min_coverage", "between 0 and 1",
          options.min_coverage);
  if (const auto most = options.max_sequences) {
    require(*most >= 2, "max_sequences", "at least 2", static_cast<double>(*most));
  }
  if (const auto row = options.query_row) {
    require(*row < msa.rows, "query_row", "below the number of rows", static_cast<double>(*row));
  }
}

void check_weighting(const MsaView& msa, const Options& options, Weighting weighting) {
  if (weighting == Weighting::k3 && msa.alphabet != Alphabet::protein) {
    throw std::invalid_argument("k3 weighting compares amino acids; use hamming for RNA or DNA");
  }
  if (weighting != Weighting::given) {
    if (options.weights.empty()) return;
    throw std::invalid_argument("weights were given together with another weighting");
  }
  if (options.weights.size() != msa.rows) {
    throw std::invalid_argument("weighting has " + std::to_string(options.weights.size()) +
                                " weights, but the alignment has " + std::to_string(msa.rows) +
                                " rows");
  }
  for (std::size_t row = 0; row < msa.rows; ++row) {
    const double weight = options.weights[row];
    if (std::isfinite(weight) && weight >= 0) continue;
    require(false, "the weight at index " + std::to_string(row), "finite and 0 or more", weight);
  }
}

void check_layout(const MsaView& msa, const Options& options) {
  for (const std::size_t count : {options.positions.size(), options.chains.size()}) {
    if (count == 0 || count == msa.columns) continue;
    throw std::invalid_argument("positions and chains must have one entry for each column");
  }
  if (!options.refine) return;
  if (msa.alphabet != Alphabet::protein) {
    throw std::invalid_argument("refine was trained on proteins, so it cannot rank RNA or DNA");
  }
  const auto& chains = options.chains;
  if (std::adjacent_find(chains.begin(), chains.end(), std::not_equal_to()) != chains.end()) {
    throw std::invalid_argument(
        "refine was trained on single chains, so it cannot rank a complex; leave it out, or give "
        "the alignment of one chain");
  }
}

}  // namespace

void require(bool holds, const std::string& name, const char* rule, double value) {
  if (holds) return;
  std::ostringstream message;
  message.imbue(std::locale::classic());
  message << name << " must be " << rule << ", not " << value;
  throw std::invalid_argument(message.str());
}

Parameters resolve(const MsaView& msa, const Options& options) {
  check_shape(msa);
  check_selection(msa, options);
  check_layout(msa, options);
  const Defaults& defaults = msa.alphabet == Alphabet::protein ? kProtein : kRna;

  Parameters used;
  used.weighting =
      options.weighting.value_or(options.weights.empty() ? defaults.weighting : Weighting::given);
  check_weighting(msa, options, used.weighting);

  if (used.weighting == Weighting::k3 || used.weighting == Weighting::hamming) {
    const double threshold = options.threshold.value_or(
        used.weighting == Weighting::k3 ? kK3Threshold : defaults.hamming_threshold);
    require(threshold >= 0 && threshold < 1, "threshold", "at least 0 and below 1", threshold);
    used.threshold = threshold;
  } else if (options.threshold) {
    throw std::invalid_argument("threshold applies only to k3 and hamming weighting");
  }

  used.regularization = options.regularization.value_or(defaults.regularization);
  require(std::isfinite(used.regularization) && used.regularization > 0, "regularization",
          "finite and above 0", used.regularization);
  used.pseudocount = options.pseudocount.value_or(defaults.pseudocount);
  require(std::isfinite(used.pseudocount) && used.pseudocount >= 0, "pseudocount",
          "finite and 0 or more", used.pseudocount);
  used.zero_diagonal_blocks = options.zero_diagonal_blocks;
  used.norm = options.norm;
  used.refine = options.refine;
  return used;
}

}  // namespace rlscontact::detail
