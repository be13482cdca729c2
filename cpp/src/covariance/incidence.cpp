#include "covariance/incidence.hpp"

#include <array>
#include <numeric>

namespace rlscontact::detail {
namespace {

constexpr std::size_t kRowsPerTask = 256;
constexpr std::size_t kColumnsPerTask = 16;
constexpr std::size_t kMostCodes = 21;

// Calls body(chunk of rows, its index, some columns).
template <class Body>
void for_each_patch(Team& team, const Sample& sample, const Lists& rows_of_slot, Body body) {
  const std::size_t parts = ceil_div(sample.columns, kColumnsPerTask);
  team.for_each(rows_of_slot.chunks() * parts, [&](std::size_t task, std::size_t) {
    const std::size_t chunk = task / parts;
    body(rows_of_slot.chunk(chunk), chunk,
         Range{0, sample.columns}.piece(task % parts, kColumnsPerTask));
  });
}

// Calls body(row, chunk of slots, the columns of that chunk).
template <class Body>
void for_each_row_piece(Team& team, const Sample& sample, const Lists& slots_of_row, Body body) {
  team.for_ranges(sample.rows + 1, kRowsPerTask, [&](Range rows, std::size_t) {
    for (std::size_t chunk = 0; chunk < slots_of_row.chunks(); ++chunk) {
      const Range slots = slots_of_row.chunk(chunk);
      const Range columns{slots.begin / sample.states, slots.end / sample.states};
      for (std::size_t p = rows.begin; p < rows.end; ++p) body(p, chunk, columns);
    }
  });
}

}  // namespace

Lists::Lists(std::size_t output_count, std::size_t input_count)
    : outputs(output_count), inputs(input_count), starts_(chunks() * outputs + 1) {}

void Lists::allocate() {
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  indices_ = Buffer<std::uint16_t>(starts_.back());
}

Incidence::Incidence(Team& team, const Sample& sample)
    : slots_of_row(sample.rows + 1, sample.dimension()),
      rows_of_slot(sample.dimension(), sample.rows + 1) {
  count(team, sample);
  slots_of_row.allocate();
  rows_of_slot.allocate();
  fill_slots_of_row(team, sample);
  fill_rows_of_slot(team, sample);
}

double Incidence::bytes(std::size_t rows, std::size_t dimension, std::size_t entries) {
  const std::size_t starts = (rows + 1) * ceil_div(dimension, Lists::kChunk) +
                             dimension * ceil_div(rows + 1, Lists::kChunk);
  return 2.0 * static_cast<double>(entries + dimension) * sizeof(std::uint16_t) +
         static_cast<double>(starts) * sizeof(std::size_t);
}

void Incidence::count(Team& team, const Sample& sample) {
  for_each_row_piece(team, sample, slots_of_row, [&](std::size_t p, std::size_t chunk, Range part) {
    auto length = static_cast<std::uint16_t>(part.size() * sample.states);
    if (p < sample.rows) {
      const std::uint8_t* row = sample.row(p);
      length = 0;
      for (std::size_t i = part.begin; i < part.end; ++i) {
        length += row[i] != static_cast<std::uint8_t>(sample.commonest(i)) ? 1 : 0;
      }
    }
    slots_of_row.length(chunk, p) = length;
  });

  for_each_patch(team, sample, rows_of_slot, [&](Range rows, std::size_t chunk, Range part) {
    std::array<std::array<std::uint16_t, kMostCodes>, kColumnsPerTask> counts{};
    for (std::size_t p = rows.begin; p < std::min(rows.end, sample.rows); ++p) {
      const std::uint8_t* row = sample.row(p) + part.begin;
      for (std::size_t k = 0; k < part.size(); ++k) ++counts[k][row[k]];
    }
    const std::size_t pseudo = rows.contains(sample.rows) ? 1 : 0;
    for (std::size_t i = part.begin; i < part.end; ++i) {
      for (std::size_t code = 0; code <= sample.states; ++code) {
        if (code == sample.commonest(i)) continue;
        rows_of_slot.length(chunk, i * sample.states + sample.slot(i, code)) =
            counts[i - part.begin][code] + pseudo;
      }
    }
  });
}

void Incidence::fill_slots_of_row(Team& team, const Sample& sample) {
  for_each_row_piece(team, sample, slots_of_row, [&](std::size_t p, std::size_t chunk, Range part) {
    const std::size_t states = sample.states;
    const std::size_t* starts = slots_of_row.starts(chunk, p);
    std::uint16_t* out = slots_of_row.indices_.data() + starts[0];
    std::uint16_t* const end = slots_of_row.indices_.data() + starts[1];
    if (p == sample.rows) return std::iota(out, end, std::uint16_t{0});
    // Every column writes, and only one with a slot moves on: there is no branch to mispredict.
    const std::uint8_t* row = sample.row(p);
    for (std::size_t i = part.begin; out != end; ++i) {
      const std::size_t slot = sample.slot(i, row[i]);
      *out = static_cast<std::uint16_t>((i - part.begin) * states + slot);
      out += slot < states ? 1 : 0;
    }
  });
}

void Incidence::fill_rows_of_slot(Team& team, const Sample& sample) {
  for_each_patch(team, sample, rows_of_slot, [&](Range rows, std::size_t chunk, Range part) {
    std::array<std::uint16_t, Lists::kChunk> discarded;  // The commonest code's rows.
    for (std::size_t i = part.begin; i < part.end; ++i) {
      std::array<std::uint16_t*, kMostCodes> next{};
      for (std::size_t code = 0; code <= sample.states; ++code) {
        const std::size_t output = i * sample.states + sample.slot(i, code);
        next[code] = code == sample.commonest(i)
                         ? discarded.data()
                         : rows_of_slot.indices_.data() + *rows_of_slot.starts(chunk, output);
      }
      const std::size_t real_end = std::min(rows.end, sample.rows);
      for (std::size_t p = rows.begin; p < real_end; ++p) {
        *next[sample.row(p)[i]]++ = static_cast<std::uint16_t>(p - rows.begin);
      }
      if (real_end == rows.end) continue;
      for (std::size_t code = 0; code <= sample.states; ++code) {
        *next[code] = static_cast<std::uint16_t>(real_end - rows.begin);
      }
    }
  });
}

}  // namespace rlscontact::detail
