// The syntax of Clustal: a header, then blocks of "name residues [count]" and a conservation line.
#include "blocks.hpp"
#include "parsers.hpp"
#include "text.hpp"

namespace rlscontact::read {
namespace {

bool is_conservation(std::string_view line) {
  return line.find_first_not_of("*:. \t") == std::string_view::npos;
}

// Removes the running count of residues, if the line has one.
std::string_view without_count(std::string_view text) {
  if (text.empty() || !is(text.back(), kind::invalid)) return text;
  const std::size_t blank = text.find_last_of(" \t");
  const bool has_count = blank != std::string_view::npos && parse_count(text.substr(blank + 1));
  return has_count ? trim(text.substr(0, blank)) : text;
}

}  // namespace

// Other aligners write the same format under their own names.
bool is_clustal_header(std::string_view line) {
  for (const char* program : {"CLUSTAL", "MUSCLE (", "PROBCONS ", "MSAPROBS ", "Kalign ("}) {
    if (starts_with(line, program)) return true;
  }
  return ends_with(line, "multiple sequence alignment");
}

void parse_clustal(Lines& lines, Records& records) {
  Blocks blocks(lines, records);
  const std::string header(is_clustal_header(lines.line()) ? lines.line() : "");
  if (!header.empty()) lines.next();
  bool may_begin_block = false;
  for (; !lines.at_end() && lines.line() != header; lines.next()) {
    std::string_view rest = lines.line();
    if (is_conservation(rest) || rest[0] == '#' || rest == "//") {
      may_begin_block = true;
      continue;
    }
    const std::string_view name = take_word(rest);
    blocks.add(name, without_count(rest), may_begin_block || lines.follows_blank());
    may_begin_block = false;
  }
  blocks.finish(!lines.at_end());
}

}  // namespace rlscontact::read
