#include "screen/verdict.hpp"

#include <algorithm>

#include "api/internals.hpp"
#include "pairing/join.hpp"
#include "screen/homology.hpp"

namespace rlscontact::screen {
namespace {

// Among many strains of one species, two mutations in one row are the only covariation, and stand
// out from it further than any contact does.
constexpr double kLeastDepth = 3;

Score score_of(const Alignment& joined, const Prediction& prediction) {
  Selection best;
  best.count = 1;
  best.pairs = Pairs::between_chains;
  const Contact contact = top(joined, prediction, best).at(0);
  return {interaction(joined, prediction),
          prediction.solver,
          contact,
          joined.sequence[contact.column_i],
          joined.sequence[contact.column_j],
          probability_of(prediction, contact)};
}

}  // namespace

Verdict judge(const Protein& a, const Protein& b, const PairOptions& pairing, std::size_t min_rows,
              const Options& options) {
  const pairing::Sides sides{&a.side, &b.side};
  const pairing::Match match = pairing::match(sides, pairing);
  const std::size_t rows = match.size() > 1 ? match.size() : 0;
  if (are_homologs(a, b, match)) return {"homologs", rows, {}, {}, {}};
  if (rows < min_rows || rows == 0) return {"too_few_rows", rows, {}, {}, {}};

  const Alignment joined = pairing::join_codes(sides, match, pairing);
  const Prediction prediction = detail::run_stages(joined.view(), options_for(joined, options),
                                                   {nullptr, /*skips_couplings=*/true});
  if (prediction.meff < std::min(kLeastDepth, static_cast<double>(min_rows))) {
    return {"too_few_rows", rows, prediction.meff, {}, {{"the rows are nearly all the same"}}};
  }
  Verdict verdict{"ok", rows, prediction.meff, score_of(joined, prediction), {}};
  for (const Advice& advice : prediction.advice) {
    // Nearly every pair is shallow by the measure of contacts, and `meff` says how shallow.
    if (advice.kind != Advice::Kind::shallow) verdict.advice.push_back(advice);
  }
  return verdict;
}

}  // namespace rlscontact::screen
