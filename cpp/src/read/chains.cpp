// Complexes: where each chain's columns lie, and whether enough rows link the chains.
#include <algorithm>

#include "numbering.hpp"
#include "runtime/paired.hpp"
#include "text.hpp"

namespace rlscontact::read {
namespace {

// ColabFold numbers its queries from 101, and names a paired row by those of all its chains.
void warn_of_lost_header(const Records& records, std::vector<Advice>& advice) {
  if (records.headers.empty()) return;
  std::size_t chains = 0;
  for (std::string_view rest = records.headers[0]; !rest.empty(); ++chains) {
    if (parse_count(take_word(rest)) != 101 + chains) return;
  }
  if (chains < 2) return;
  advice.push_back({"the name " + quote(records.headers[0]) + " shows " + counted(chains, "chain") +
                    ", but ColabFold's first line with their lengths is missing, so they were read "
                    "as one; give " +
                    option("chain_lengths")});
}

// Residues of the query that lie between two chains' columns could belong to either.
void warn_of_open_bounds(const std::vector<Bound>& bounds, const Trace& query,
                         std::vector<Advice>& advice) {
  for (std::size_t k = 1; k + 1 < bounds.size(); ++k) {
    const std::size_t last = bounds[k].column - 1;
    const std::size_t between =
        query.before[last + 1] - query.before[last] - (query.letters[last] != '-' ? 1 : 0);
    if (between == 0) continue;
    advice.push_back(
        {"the query has " + counted(between, "residue") + " between the columns of chains " +
         chain_label(k - 1) + " and " + chain_label(k) +
         ", counted with the first; to settle where they belong, give " + option("chain_lengths") +
         " that add up to all its " + counted(query.residues, "residue")});
  }
}

}  // namespace

// Lengths may count the match columns, those of them that the query keeps, or its residues.
std::vector<Bound> find_chains(const Matches& matches, const ReadOptions& options,
                               const Trace* query, std::vector<Advice>& advice) {
  const Records& records = matches.records;
  const std::size_t width = matches.msa.columns;
  const bool given = !options.chain_lengths.empty();
  const bool in_header = !given && !records.chain_lengths.empty();
  const std::vector<std::size_t>& lengths = given       ? options.chain_lengths
                                            : in_header ? records.chain_lengths
                                                        : matches.separated;
  if (lengths.empty()) {
    warn_of_lost_header(records, advice);
    return {{0, {}}, {width, {}}};
  }

  const Message what = given       ? option("chain_lengths")
                       : in_header ? "the chain lengths in the ColabFold header"
                                   : "the lengths of the chains between '/' or ':'";
  const std::size_t line = given ? 0 : in_header ? records.chain_line : records.line(0);
  std::vector<Bound> bounds(1);
  std::size_t total = 0;
  for (const std::size_t length : lengths) {
    if (length == 0) refuse(records.source, line, what + " must all be above 0");
    total += std::min(length, SIZE_MAX - total);
    bounds.push_back({total, {}});
  }

  std::vector<std::size_t> kept;
  for (std::size_t column = 0; query != nullptr && column < width; ++column) {
    if (query->letters[column] != '-') kept.push_back(column);
  }
  if (total == width || (given && total == kept.size())) {
    for (std::size_t k = 1; total != width && k + 1 < bounds.size(); ++k) {
      bounds[k].column = kept[bounds[k].column];
    }
    bounds.back().column = width;
    if (query != nullptr) warn_of_open_bounds(bounds, *query, advice);
    return bounds;
  }
  if (query != nullptr && total == query->residues && (given || kept.size() == width)) {
    for (Bound& bound : bounds) {
      const std::size_t residues = bound.column;
      const auto is_earlier = [&](std::size_t column) { return query->before[column] < residues; };
      const auto first = std::partition_point(kept.begin(), kept.end(), is_earlier);
      bound = {residues == 0 ? 0 : first == kept.end() ? width : *first, residues};
    }
    return bounds;
  }
  std::string facts = counted(width, "column");
  if (query != nullptr && given && kept.size() < width) {
    facts += ", " + std::to_string(kept.size()) + " of them in the query";
  }
  if (query != nullptr && query->residues > kept.size()) {
    facts += ", and the query has " + counted(query->residues, "residue");
  }
  refuse(records.source, line,
         what + " add up to " + std::to_string(total) + ", but the alignment has " + facts);
}

void check_pairing(const MsaView& msa, Pulse& pulse, Alignment& alignment) {
  const std::vector<std::size_t>& chains = alignment.chains;
  if (chains.front() == chains.back()) return;

  const std::size_t enough = std::min(std::max<std::size_t>(msa.columns, 100), msa.rows / 2 + 1);
  std::size_t paired = 0;
  for (std::size_t row = 0; row < msa.rows && paired < enough; ++row) {
    paired += detail::is_paired(msa, row, chains) ? 1 : 0;
    pulse.advance(msa.columns);
  }
  if (paired >= enough) return;
  alignment.advice.push_back(
      {"only " + std::to_string(paired) + " of " + std::to_string(msa.rows) +
       " rows are paired (have residues in more than one chain), so contacts between chains "
       "cannot be trusted; 'pair' joins rows whose headers name their species"});
}

}  // namespace rlscontact::read
