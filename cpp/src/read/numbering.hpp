// The query, the chains, and the letter and residue number that they give each column.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "limits.hpp"
#include "records.hpp"

namespace rlscontact::read {

// A row as the numbering sees it.
struct Trace {
  std::string letters;              // For each match column: a capital, '?', '*' or '-'.
  std::vector<std::size_t> before;  // The row's residues before each, insertions included.
  std::size_t residues = 0;
  std::size_t first_column = 0;  // The first that holds a residue, or npos.
};

// The match columns of an input. `records` has no rows if the input was an array of codes.
struct Matches {
  const Records& records;
  MsaView msa;
  std::function<Trace(std::size_t row)> trace;
};

// The row that the options name, if they name one.
std::optional<std::size_t> find_query(const Matches& matches, const ReadOptions& options);

// The first match column of each chain, and then their number. `query` holds the letters of the
// row that the options name, or nothing.
std::vector<std::size_t> find_chains(const Matches& matches, const ReadOptions& options,
                                     const std::string& query);

// Warns if few rows of a complex have residues in more than one chain.
void check_pairing(const MsaView& msa, Pulse& pulse, Alignment& alignment);

// Sets `query_row`, `sequence`, `positions` and `chains`. Returns the match columns that stay.
std::vector<std::size_t> number_columns(const Matches& matches, const ReadOptions& options,
                                        Pulse& pulse, Alignment& alignment);

}  // namespace rlscontact::read
