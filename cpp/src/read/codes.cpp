// The alphabets: which one an alignment has, and the codes of its letters.
#include "codes.hpp"

#include <algorithm>

#include "text.hpp"

namespace rlscontact::read {
namespace {

ByteTable code_table(Alphabet alphabet) {
  ByteTable table{};
  table.fill(static_cast<std::uint8_t>(state_count(alphabet)));
  for (std::size_t code = 0; code < state_count(alphabet); ++code) {
    const auto letter = static_cast<unsigned char>(letters(alphabet)[code]);
    table[letter] = table[letter - 'A' + 'a'] = static_cast<std::uint8_t>(code);
  }
  if (alphabet == Alphabet::rna) table['T'] = table['t'] = table['U'];
  return table;
}

void encode_every(std::string_view text, const ByteTable& table, std::uint8_t* out) {
  const auto code = [&](std::size_t i) { return table[static_cast<unsigned char>(text[i])]; };
  std::size_t i = 0;
  for (; i + 4 <= text.size(); i += 4) {
    out[i] = code(i);
    out[i + 1] = code(i + 1);
    out[i + 2] = code(i + 2);
    out[i + 3] = code(i + 3);
  }
  for (; i < text.size(); ++i) out[i] = code(i);
}

// Has no branch: an insertion is written too, and then overwritten. Needs one byte to spare.
void encode_by_case(std::string_view text, const ByteTable& table, std::uint8_t* out) {
  for (const char c : text) {
    *out = table[static_cast<unsigned char>(c)];
    out += is(c, kind::insertion) ? 0 : 1;
  }
}

}  // namespace

// Looks at rows from all over the alignment. N and X are the unknown residue, and say nothing.
Alphabet detect_alphabet(const Records& records) {
  constexpr std::size_t enough = 1 << 14;
  const std::size_t rows = records.rows.size();
  const std::size_t step = std::clamp<std::size_t>(records.rows.text().size() / enough, 1,
                                                   std::max<std::size_t>(rows / 32, 1));
  std::array<std::size_t, 256> counts{};
  const auto count = [&](std::string_view capitals) {
    std::size_t total = 0;
    for (const unsigned char c : capitals) total += counts[c] + counts[c - 'A' + 'a'];
    return total;
  };
  const auto informative = [&] { return count("ABCDEFGHIJKLMOPQRSTUVWYZ"); };
  // A sample of nothing but gaps moves on to the rows after it.
  for (std::size_t first = 0; first < step && informative() < 256; ++first) {
    for (std::size_t row = first; row < rows; row += step) {
      for (const unsigned char c : records.rows[row]) ++counts[c];
    }
  }
  const std::size_t total = informative();
  // The letters EFILPQ are no ambiguity codes for nucleotides either.
  const bool nucleic =
      total > 0 && 10 * count("ACGTU") >= 9 * total && 50 * count("EFILPQ") < total;
  return nucleic ? Alphabet::rna : Alphabet::protein;
}

std::vector<std::uint8_t> encode(const Records& records, const Layout& layout, Alphabet alphabet,
                                 Pulse& pulse) {
  const ByteTable table = code_table(alphabet);
  std::vector<std::uint8_t> codes;
  codes.reserve(records.rows.size() * layout.width + 1);
  for (std::size_t row = 0; row < records.rows.size(); ++row) {
    const std::string_view text = layout.text(records, row);
    codes.resize((row + 1) * layout.width + 1);
    std::uint8_t* out = codes.data() + row * layout.width;
    if (text.size() == layout.width) {
      encode_every(text, table, out);
    } else if (layout.rule == Layout::Rule::by_case) {
      encode_by_case(text, table, out);
    } else {
      for (const std::size_t c : layout.columns)
        *out++ = table[static_cast<unsigned char>(text[c])];
    }
    pulse.advance(text.size());
  }
  codes.pop_back();
  return codes;
}

void check_codes(const MsaView& msa, const std::string& source, Pulse& pulse) {
  const std::size_t gap = state_count(msa.alphabet);
  for (std::size_t row = 0; row < msa.rows; ++row) {
    const std::uint8_t* codes = msa.row(row);
    std::uint8_t highest = 0;
    for (std::size_t c = 0; c < msa.columns; ++c) highest = std::max(highest, codes[c]);
    for (std::size_t c = 0; highest > gap && c < msa.columns; ++c) {
      if (codes[c] <= gap) continue;
      refuse(source, 0,
             "row " + std::to_string(row) + ", column " + std::to_string(c) + " holds the code " +
                 std::to_string(codes[c]) + ", which is out of range; the codes are 0 to " +
                 std::to_string(gap) + ", for " + std::string(letters(msa.alphabet)));
    }
    pulse.advance(msa.columns);
  }
}

std::string consensus(const MsaView& msa, Pulse& pulse) {
  constexpr std::size_t stride = 32;  // Masking a code keeps it inside, whatever the caller does.
  constexpr std::size_t tile = 256;   // Columns whose counts stay in the first-level cache.
  std::string result;
  std::vector<std::uint32_t> counts;
  for (std::size_t first = 0; first < msa.columns; first += tile) {
    const std::size_t width = std::min(tile, msa.columns - first);
    counts.assign(width * stride, 0);
    for (std::size_t row = 0; row < msa.rows; ++row) {
      const std::uint8_t* codes = msa.row(row) + first;
      for (std::size_t c = 0; c < width; ++c) ++counts[c * stride + codes[c] % stride];
      pulse.advance(width);
    }
    for (std::size_t c = 0; c < width; ++c) {
      const std::uint32_t* column = &counts[c * stride];
      const std::uint32_t* best = std::max_element(column, column + state_count(msa.alphabet));
      const char none = msa.alphabet == Alphabet::rna ? 'N' : 'X';
      result += *best > 0 ? letters(msa.alphabet)[static_cast<std::size_t>(best - column)] : none;
    }
  }
  return result;
}

}  // namespace rlscontact::read
