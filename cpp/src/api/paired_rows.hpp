// The paired rows of a complex, as an alignment of their own.
//
// ColabFold follows them with blocks of rows that hold one chain each. Those sharpen the maps
// within the chains, but they blur the interface, and can make the refiner see one where there is
// none. So it takes the pairs between chains from a second pass, over the paired rows alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "api/job.hpp"

namespace rlscontact::detail {

class PairedRows {
 public:
  // Of the rows that the first pass gave a weight. Empty if there is no need for a second.
  static std::optional<PairedRows> of(const Team& team, const MsaView& msa, const Options& options,
                                      const std::vector<double>& weights);

  // It refers to these rows, and its plan leaves room for the results of the first pass.
  Job job(Team& team, const Parameters& parameters, Job::IfTooLarge choice) const;

 private:
  PairedRows(const MsaView& msa, const Options& options, const std::vector<std::size_t>& rows);

  MsaView whole_;
  Options options_;
  std::vector<std::uint8_t> codes_;
};

}  // namespace rlscontact::detail
