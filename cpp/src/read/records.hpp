// Where syntax ends and meaning begins: the rows of an input as they were written.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lines.hpp"
#include "rlscontact/alignment.hpp"

namespace rlscontact::read {

struct Records {
  std::string source;
  AlignmentFormat syntax = AlignmentFormat::psicov;  // `fasta` stands for A2M and A3M too.
  bool declares_a3m = false;

  StringList rows;                 // Letters and gaps, with their case and without blanks.
  std::uint8_t kinds = 0;          // The kinds of character in `rows`.
  StringList headers;              // A name and a description for each row, or none at all.
  std::vector<std::size_t> lines;  // The line where each row starts, or none at all.

  std::string reference;  // Stockholm's #=GC RF.
  std::size_t reference_line = 0;
  std::vector<std::size_t> chain_lengths;  // From a ColabFold header.
  std::size_t chain_line = 0;
  std::vector<std::string> warnings;

  std::string_view name(std::size_t row) const;
  std::size_t line(std::size_t row) const { return lines.empty() ? 0 : lines[row]; }
  // "record 3 ('name')" in a file, where people count from 1, and "row 2" for an index in memory.
  std::string describe(std::size_t row) const;

  // Takes note of the kinds in a piece of a row, and refuses one that holds anything else.
  void admit(std::string_view piece, std::size_t row, std::size_t line_number);
};

// Whether HH-suite gives this name to a record that is no sequence.
bool is_annotation(std::string_view name);

// Detects the format and parses it.
Records parse(const Input& input, const ReadOptions& options);

// Rows that a program holds. `headers` is empty, or has one entry for each.
Records gather(const std::string& source, const std::vector<std::string_view>& rows,
               const std::vector<std::string_view>& headers, const ReadOptions& options);

}  // namespace rlscontact::read
