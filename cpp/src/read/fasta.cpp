// The syntax of FASTA, which A2M and A3M share, and of PSICOV's bare rows.
#include <utility>

#include "bulk.hpp"
#include "parsers.hpp"
#include "text.hpp"

namespace rlscontact::read {
namespace {

// The numbers of "94,115", or none if it is anything else.
std::vector<std::size_t> parse_counts(std::string_view text) {
  std::vector<std::size_t> counts;
  while (true) {
    const std::size_t comma = text.find(',');
    const auto count = parse_count(text.substr(0, comma));
    if (!count) return {};
    counts.push_back(*count);
    if (comma == std::string_view::npos) return counts;
    text.remove_prefix(comma + 1);
  }
}

void start_row(const Lines& lines, Records& records) {
  lines.check_rows(records.rows.size() + 1);
  records.rows.push_back({});
  records.lines.push_back(lines.number());
}

void extend_row(const Lines& lines, std::string_view piece, Records& records) {
  const std::size_t row = records.rows.size() - 1;
  records.admit(piece, row, lines.number());
  lines.check_columns(records.rows[row].size() + piece.size());
  records.rows.extend_back(piece);
}

}  // namespace

// ColabFold writes "#94,115<TAB>1,1": the length of each distinct chain, then its copy number.
void parse_a3m_comment(const Lines& lines, Records& records) {
  if (lines.line()[0] != '#') return;
  records.declares_a3m = records.declares_a3m || starts_with(lines.line(), "#A3M#");
  std::string_view copies = lines.line().substr(1);
  std::vector<std::size_t> lengths = parse_counts(take_word(copies));
  if (lengths.empty() || parse_counts(copies).size() != lengths.size()) return;
  records.chain_lengths = std::move(lengths);
  records.chain_line = lines.number();
  records.declares_a3m = true;
}

void parse_fasta(Lines& lines, Records& records) {
  if (lines.line()[0] != '>') {
    lines.refuse("expected a header that starts with '>', but found " + quote(lines.line()));
  }
  bool in_annotation = false;
  do {
    std::string_view line = lines.line();
    if (line[0] == '>') {
      const std::string_view header = trim(line.substr(1));
      in_annotation = is_annotation(first_word(header));
      if (in_annotation) continue;
      start_row(lines, records);
      records.headers.push_back(header);
    } else if (!in_annotation && !is_comment(line)) {
      // Some programs write residues in groups of ten.
      const bool grouped = contains(line, " ") || contains(line, "\t");
      while (!line.empty()) {
        extend_row(lines, grouped ? take_word(line) : std::exchange(line, {}), records);
      }
    }
  } while (lines.next());
}

void parse_psicov(Lines& lines, Records& records) {
  // This is the format of last resort, so a first line that is no row says little about it.
  if ((kinds_in(lines.line()) & (kind::invalid | kind::blank)) != 0) {
    lines.refuse(quote(lines.line()) +
                 " does not start an alignment in A3M, A2M, FASTA, Stockholm, Clustal or PSICOV "
                 "format, and is no row of residues and gaps");
  }
  do {
    if (is_comment(lines.line())) continue;
    start_row(lines, records);
    extend_row(lines, lines.line(), records);
  } while (lines.next());
}

}  // namespace rlscontact::read
