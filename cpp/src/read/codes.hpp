// From letters to codes and back.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "columns.hpp"
#include "records.hpp"

namespace rlscontact::read {

Alphabet detect_alphabet(const Records& records);

// The match columns of every row. Whatever is no letter of the alphabet becomes the gap.
std::vector<std::uint8_t> encode(const Records& records, const Layout& layout, Alphabet alphabet,
                                 Pulse& pulse);

// Refuses a code beyond the gap's.
void check_codes(const MsaView& msa, const std::string& source, Pulse& pulse);

// The commonest residue of each column; X, or N for RNA, where there is none.
std::string consensus(const MsaView& msa, Pulse& pulse);

}  // namespace rlscontact::read
