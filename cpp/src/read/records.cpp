// What every parser does with a row: checks its characters, and names it in a message.
#include "records.hpp"

#include <stdexcept>

#include "bulk.hpp"
#include "text.hpp"

namespace rlscontact::read {

std::string_view Records::name(std::size_t row) const {
  return headers.empty() ? std::string_view() : first_word(headers[row]);
}

std::string Records::describe(std::size_t row) const {
  const std::string number =
      lines.empty() ? "row " + std::to_string(row) : "record " + std::to_string(row + 1);
  return name(row).empty() ? number : number + " (" + quote(name(row)) + ")";
}

void Records::admit(std::string_view piece, std::size_t row, std::size_t line_number) {
  constexpr std::uint8_t refused = kind::invalid | kind::blank;
  const std::uint8_t found = kinds_in(piece);
  kinds |= found;
  if ((found & refused) == 0) return;

  std::size_t index = 0;
  while (!is(piece[index], refused)) ++index;
  std::string cause =
      describe(row) + " holds " +
      (is(piece[index], kind::blank) ? "a space" : quote(character_at(piece, index))) +
      ", which is neither a residue nor a gap";
  if (piece[index] == '>') {
    cause += "; a FASTA header starts a line of a file, and only # lines may precede the first";
  }
  refuse(source, line_number, cause);
}

bool is_annotation(std::string_view name) {
  return starts_with(name, "ss_") || starts_with(name, "sa_") || starts_with(name, "aa_") ||
         ends_with(name, "_consensus");
}

Records gather(const std::string& source, const std::vector<std::string_view>& rows,
               const std::vector<std::string_view>& headers, const ReadOptions& options) {
  if (!headers.empty() && headers.size() != rows.size()) {
    throw std::invalid_argument("there must be one name for each row");
  }
  Records records;
  records.source = source;
  std::size_t bytes = 0;
  for (const std::string_view row : rows) bytes += row.size();
  records.rows.reserve_text(bytes);

  Pulse pulse(options);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!headers.empty()) {
      if (is_annotation(first_word(trim(headers[i])))) continue;
      records.headers.push_back(trim(headers[i]));
    }
    records.admit(trim(rows[i]), records.rows.size(), 0);
    records.rows.push_back(trim(rows[i]));
    pulse.advance(rows[i].size());
  }
  return records;
}

}  // namespace rlscontact::read
