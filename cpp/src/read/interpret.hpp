// The meaning of an input, whatever its syntax was. Neither function sets `names`.
#pragma once

#include <string>

#include "records.hpp"

namespace rlscontact::read {

Alignment interpret(const Records& records, const ReadOptions& options);

// For codes that belong to the caller. The result's `codes` stay empty if no column is dropped.
Alignment interpret(const MsaView& msa, const std::string& source, const ReadOptions& options);

}  // namespace rlscontact::read
