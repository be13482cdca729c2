// Tells the formats apart by their first lines, and runs the right parser.
#include "foreign.hpp"
#include "parsers.hpp"
#include "text.hpp"

namespace rlscontact::read {
namespace {

using Format = AlignmentFormat;

Format syntax_of(Format format) {
  return format == Format::a3m || format == Format::a2m ? Format::fasta : format;
}

// Skips the comments, and returns the format that the next line announces, if it does.
std::optional<Format> detect(Lines& lines, Records& records, bool format_given) {
  bool has_markup = false;
  while (lines.next()) {
    const std::string_view line = lines.line();
    if (is_stockholm_header(line)) return Format::stockholm;
    const bool is_record = line[0] == '>';
    if (!is_record && !is_comment(line) && is_clustal_header(line)) return Format::clustal;

    const std::string cause = is_record ? pir_cause(line) : foreign_cause(line);
    if (!cause.empty() && !(is_record && format_given)) lines.refuse(cause);
    if (is_record) return Format::fasta;
    // Stockholm may have lost its header. Its RF line may come first, and must not be skipped.
    if (starts_with(line, "#=GC") || (has_markup && !is_comment(line))) return Format::stockholm;
    if (!is_comment(line)) return std::nullopt;
    has_markup = has_markup || starts_with(line, "#=G");
    parse_a3m_comment(lines, records);
  }
  lines.refuse(lines.number() == 0 ? "the file is empty"
                                   : "the file is empty but for blank lines and comments");
}

}  // namespace

Records parse(const Input& input, const ReadOptions& options) {
  Lines lines(input, options);
  Records records;
  records.source = input.name;

  const std::optional<Format> announced = detect(lines, records, options.format.has_value());
  records.syntax = syntax_of(options.format.value_or(announced.value_or(Format::psicov)));
  if (announced && *announced != records.syntax) {
    lines.refuse("this is " + std::string(format_name(*announced)) + " format, not " +
                 std::string(format_name(options.format.value_or(records.syntax))) +
                 "; leave the format out to have it detected");
  }

  records.rows.reserve_text(input.size);
  switch (records.syntax) {
    case Format::stockholm:
      parse_stockholm(lines, records);
      break;
    case Format::clustal:
      parse_clustal(lines, records);
      break;
    case Format::psicov:
      parse_psicov(lines, records);
      break;
    default:
      parse_fasta(lines, records);
  }
  return records;
}

}  // namespace rlscontact::read
