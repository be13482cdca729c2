// Smith and Waterman, J Mol Biol 147:195 (1981); Gotoh, J Mol Biol 162:705 (1982).
#include "contacts/local_alignment.hpp"

#include <array>
#include <limits>

namespace rlscontact::detail {
namespace {

// What a path did last. As an origin, `start` means that it begins here.
enum State : std::uint8_t { matched, deleted, inserted, start };

using Cell = std::array<float, 3>;  // The best score of a path that ends in each state.

struct Step {
  float score;
  State origin;

  void consider(float other, State from) {
    if (other > score) *this = {other, from};
  }
};

// The origins of a cell's three states share a byte.
std::uint8_t pack(State match, State deletion, State insertion) {
  return static_cast<std::uint8_t>(match | deletion << 2 | insertion << 4);
}

State origin_of(State state, std::uint8_t packed) {
  return static_cast<State>(packed >> (2 * state) & 3);
}

}  // namespace

LocalAlignment align_locally(const AlignmentModel& model, float end_bonus) {
  const std::size_t columns = model.occupancy.size();
  const std::size_t residues = model.codes.size();
  constexpr float never = -std::numeric_limits<float>::infinity();

  // Cell k + 1 of a row belongs to residue k.
  std::vector<Cell> above(residues + 1, Cell{never, never, never});
  std::vector<Cell> row = above;
  std::vector<std::uint8_t> origins(columns * residues);
  LocalAlignment best{std::vector<std::int64_t>(columns, -1), 0};
  std::size_t column = 0;
  std::size_t residue = 0;

  for (std::size_t i = 0; i < columns; ++i) {
    const GapCost insertion = i + 1 < columns ? model.insertion[i + 1] : GapCost{};
    for (std::size_t k = 0; k < residues; ++k) {
      const GapCost deletion = k + 1 < residues ? model.deletion[k + 1] : GapCost{};
      Step match{i == 0 || k == 0 ? end_bonus : 0, start};
      for (const State from : {matched, deleted, inserted}) match.consider(above[k][from], from);
      match.score += model.match[i * model.letters + model.codes[k]];

      Step skip{above[k + 1][matched] - deletion.open * (1 + model.occupancy[i]) / 2, matched};
      skip.consider(above[k + 1][deleted] - deletion.extend * model.occupancy[i], deleted);

      Step insert{row[k][matched] - insertion.open, matched};
      insert.consider(row[k][inserted] - insertion.extend, inserted);

      row[k + 1] = {match.score, skip.score, insert.score};
      origins[i * residues + k] = pack(match.origin, skip.origin, insert.origin);
      const float ended = match.score + (i + 1 == columns || k + 1 == residues ? end_bonus : 0);
      if (ended > best.score) {
        best.score = ended;
        column = i;
        residue = k;
      }
    }
    row.swap(above);
  }

  for (State state = best.score > 0 ? matched : start; state != start;) {
    const State origin = origin_of(state, origins[column * residues + residue]);
    if (state == matched) best.residues[column] = static_cast<std::int64_t>(residue);
    if (state != inserted) --column;
    if (state != deleted) --residue;
    state = origin;
  }
  return best;
}

}  // namespace rlscontact::detail
