#include "api/paired_rows.hpp"

#include <algorithm>

#include "runtime/paired.hpp"

namespace rlscontact::detail {
namespace {

// Of the weight. On validation families, unpaired rows did no harm up to a third of it.
constexpr double kHarmlessUnpaired = 0.25;

// One row that holds each chain's part of the first row that has it, which is usually its query.
std::vector<std::uint8_t> first_parts(const MsaView& msa, const std::vector<std::size_t>& chains) {
  const auto gap = static_cast<std::uint8_t>(state_count(msa.alphabet));
  std::vector<std::uint8_t> joined(msa.columns, gap);
  for (const Range chain : runs_of(chains)) {
    std::uint8_t* const part = &joined[chain.begin];
    const auto is_empty = [&] {
      return std::all_of(part, part + chain.size(), [&](auto code) { return code == gap; });
    };
    for (std::size_t p = 0; p < msa.rows && is_empty(); ++p)
      std::copy_n(msa.row(p) + chain.begin, chain.size(), part);
  }
  return joined;
}

}  // namespace

std::optional<PairedRows> PairedRows::of(const Team& team, const MsaView& msa,
                                         const Options& options,
                                         const std::vector<double>& weights) {
  if (!options.refine || runs_of(options.chains).size() < 2) return {};
  std::vector<std::size_t> paired;
  double total = 0;
  double unpaired = 0;
  for (std::size_t p = 0; p < msa.rows; ++p) {
    team.check_cancelled();
    if (weights[p] == 0) continue;
    total += weights[p];
    if (is_paired(msa, p, options.chains)) {
      paired.push_back(p);
    } else {
      unpaired += weights[p];
    }
  }
  if (unpaired <= kHarmlessUnpaired * total) return {};
  return PairedRows(msa, options, paired);
}

PairedRows::PairedRows(const MsaView& msa, const Options& options,
                       const std::vector<std::size_t>& rows)
    : whole_(msa), options_(options) {
  // The first pass has chosen the rows.
  options_.min_coverage = 0;
  options_.max_sequences.reset();
  options_.query_row.reset();
  options_.weights.clear();
  codes_.reserve(rows.size() * msa.columns);
  for (const std::size_t p : rows) {
    codes_.insert(codes_.end(), msa.row(p), msa.row(p + 1));
    if (!options.weights.empty()) options_.weights.push_back(options.weights[p]);
  }
  if (rows.empty()) codes_ = first_parts(msa, options.chains);
}

Job PairedRows::job(Team& team, const Parameters& parameters, Job::IfTooLarge choice) const {
  const std::size_t columns = whole_.columns;
  const MsaView view{codes_.data(), codes_.size() / columns, columns, whole_.alphabet};
  const std::size_t first_scores = columns * columns * sizeof(float);
  const double held = row_bytes(whole_.rows) + static_cast<double>(codes_.size() + first_scores);
  return {team, view, options_, parameters, choice, held};
}

}  // namespace rlscontact::detail
