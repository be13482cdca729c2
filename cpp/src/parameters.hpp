// Checks the options and fills in their defaults.
#pragma once

#include <string>

#include "rlscontact/msa.hpp"
#include "rlscontact/options.hpp"

namespace rlscontact::detail {

// Throws AlignmentError for an alignment of no usable shape, and std::invalid_argument for an
// option.
Parameters resolve(const MsaView& msa, const Options& options);

// Throws "`name` must be `rule`, not `value`" unless `holds`.
void require(bool holds, const std::string& name, const char* rule, double value);

}  // namespace rlscontact::detail
