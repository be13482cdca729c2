// One parser for each syntax. It starts on the current line, the first that is no comment.
#pragma once

#include "lines.hpp"
#include "records.hpp"

namespace rlscontact::read {

void parse_fasta(Lines& lines, Records& records);
void parse_psicov(Lines& lines, Records& records);
void parse_stockholm(Lines& lines, Records& records);
void parse_clustal(Lines& lines, Records& records);

inline bool is_comment(std::string_view line) {
  return line[0] == '#' || line[0] == ';';
}

// Takes from a comment before the first record what it says about an A3M file.
void parse_a3m_comment(const Lines& lines, Records& records);

bool is_stockholm_header(std::string_view line);
bool is_clustal_header(std::string_view line);

}  // namespace rlscontact::read
