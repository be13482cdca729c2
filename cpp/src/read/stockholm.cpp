// The syntax of Stockholm, as Easel (HMMER's library) documents it.
#include "blocks.hpp"
#include "parsers.hpp"
#include "text.hpp"

namespace rlscontact::read {

bool is_stockholm_header(std::string_view line) {
  return line[0] == '#' && starts_with(trim(line.substr(1)), "STOCKHOLM");
}

void parse_stockholm(Lines& lines, Records& records) {
  Blocks blocks(lines, records);
  bool may_begin_block = false;
  do {
    std::string_view rest = lines.line();
    if (rest == "//") return blocks.finish(lines.next());
    if (is_stockholm_header(rest) && !records.rows.empty()) {
      lines.refuse("a new alignment starts before '//' has ended the last; that may be truncated");
    }

    may_begin_block = may_begin_block || lines.follows_blank();
    const std::string_view word = take_word(rest);
    if (word[0] != '#') {
      blocks.add(word, rest, may_begin_block);
      may_begin_block = false;
    } else if (word == "#=GC") {
      may_begin_block = true;
      if (take_word(rest) != "RF") continue;
      if (records.reference.empty()) records.reference_line = lines.number();
      lines.check_columns(records.reference.size() + rest.size());
      records.reference += rest;
    }
  } while (lines.next());
  lines.refuse(
      "the file ends without the '//' that closes a Stockholm alignment; it may be truncated");
}

}  // namespace rlscontact::read
