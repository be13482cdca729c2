// Kernels that compare rows of the alignment. kernels.hpp says what each computes.
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace rlscontact::detail {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "bytes are unpacked from words by shifts");

inline constexpr std::size_t kQuarter = kVectorBytes / 4;

// Row k of the block goes to byte k / kQuarter of word k % kQuarter, so that unpacking the words
// in screen() puts the rows back in order.
inline void tabulate(std::uint8_t* block_table, const std::uint8_t* block, std::size_t columns,
                     const std::uint8_t* table, std::size_t codes) {
  for (std::size_t column = 0; column < columns; ++column) {
    std::uint8_t states[kVectorBytes];
    for (std::size_t k = 0; k < kVectorBytes; ++k) {
      states[k % kQuarter * 4 + k / kQuarter] = block[k * columns + column] / kCodeScale;
    }
    for (std::size_t code = 0; code < codes; ++code, block_table += kVectorBytes) {
      store(block_table, look_up(table + code * kTableWidth, load(states)));
    }
  }
}

// The block's entries against one row, over one run of columns.
template <std::size_t Codes>
struct Run {
  const std::uint8_t* table;
  const std::uint8_t* row;

  RLSCONTACT_INLINE Bytes operator[](std::size_t column) const {
    const std::size_t offset = row[column] * (kVectorBytes / kCodeScale);
    return in_register(load(table + column * Codes * kVectorBytes + offset));
  }
};

struct PlainSum {
  template <class Entries>
  RLSCONTACT_INLINE Bytes operator()(Entries u) const {
    Bytes sum{};
    RLSCONTACT_UNROLL
    for (std::size_t column = 0; column < kRun; ++column) sum += u[column];
    return sum;
  }
};

// Cut the columns into pairs. Let g be the smaller u of a pair, and h the smaller g of two adjacent
// pairs. A product of numbers in [0, 1] is at most any one of them, so, by window length:
//
//     1: sum(u)    2: sum(g) + sum(u) / 2    3: 2 sum(g)    4: sum(g) + sum(h)    5..10: 2 sum(h)
//
// K <= 3 U + 4 G + 13 H, with U = sum(u) / 2. As U >= G >= H, moving weight to the left keeps that
// a bound: K <= 20 (3/8 (U + G) / 2 + 5/8 H), which takes only means of bytes.
struct K3Bound {
  Bytes last_g{};

  template <class Entries>
  RLSCONTACT_INLINE Bytes operator()(Entries u) {
    Bytes even{}, odd{}, g_sum{}, h_sum{};
    RLSCONTACT_UNROLL
    for (std::size_t column = 0; column < kRun; column += 2) {
      const Bytes first = u[column];
      const Bytes second = u[column + 1];
      const Bytes g = minimum(first, second);
      even = in_register(even + first);
      odd = in_register(odd + second);
      g_sum = in_register(g_sum + g);
      h_sum = in_register(h_sum + minimum(g, last_g));
      last_g = g;
    }
    const Bytes half = mean(mean(mean(even, odd), g_sum), h_sum);
    return mean(half, mean(half, h_sum));
  }
};

template <class Count, std::size_t Codes>
void screen_with(const Screening& task) {
  constexpr std::size_t span = 256 * kRun;  // The columns that 16 bits can sum.
  for (std::size_t p = 0; p < task.count; ++p) {
    const std::uint8_t* row = task.rows + p * task.columns;
    Count count;
    Words totals[4] = {};
    for (std::size_t start = 0; start < task.columns; start += span) {
      const std::size_t end = task.columns - start < span ? task.columns : start + span;
      Shorts low{}, high{};
      for (std::size_t column = start; column < end; column += kRun) {
        const std::uint8_t* table = task.block_table + column * Codes * kVectorBytes;
        const auto sums = Shorts(count(Run<Codes>{table, row + column}));
        low += sums & 0xff;
        high += sums >> 8;
      }
      totals[0] += Words(low) & 0xffff;
      totals[1] += Words(high) & 0xffff;
      totals[2] += Words(low) >> 16;
      totals[3] += Words(high) >> 16;
    }
    std::uint64_t mask = 0;
    RLSCONTACT_UNROLL
    for (std::size_t part = 0; part < 4; ++part) {
      const Floats limits = load(task.lane_limits + part * kQuarter) * task.row_limits[p];
      const Floats counts = __builtin_convertvector(Ints(totals[part]), Floats);
      mask |= greater_bits(counts, limits) << (part * kQuarter);
    }
    task.masks[p] = mask;
  }
}

template <class Count>
void screen(const Screening& task) {
  task.codes == 21 ? screen_with<Count, 21>(task) : screen_with<Count, 5>(task);
}

// Sums the windows of ten columns at a time, in five operations a column. A window lies inside the
// ten, or is a head of them joined to a tail of the ten before.
struct WindowSum {
  Floats total{};
  Floats tails[kLongestWindow] = {};  // [k]: the products of the last 1, 2, .. k columns, summed.

  template <class Similarity>
  RLSCONTACT_INLINE void add_ten(Similarity b_at) {
    Floats next_tails[kLongestWindow] = {};
    Floats b = b_at(kLongestWindow - 1);
    Floats tail = b, starting_here = b, inside = b, joined{};
    RLSCONTACT_UNROLL
    for (std::size_t k = 1; k < kLongestWindow; ++k) {
      next_tails[k] = k == 1 ? tail : next_tails[k - 1] + tail;
      joined = k == 1 ? tails[k] : joined * b + tails[k];
      b = b_at(kLongestWindow - 1 - k);
      tail *= b;
      starting_here = starting_here * b + b;
      inside += starting_here;
    }
    total += joined * b + inside;
    RLSCONTACT_UNROLL
    for (std::size_t k = 1; k < kLongestWindow; ++k) tails[k] = next_tails[k];
  }
};

// Transposes the other rows, four columns to a word, so that b(row[i], .) is a register permute.
inline std::uint64_t k3(float* out, const std::uint8_t* row, const std::uint8_t* const* others,
                        const float* limits, std::size_t columns, const float* b) {
  constexpr std::size_t span = 16 * kRun;  // A whole number of vectors, at every width.
  WindowSum windows;
  for (std::size_t start = 0; start < columns; start += span) {
    const std::size_t count = columns - start < span ? columns - start : span;
    Words words[span / 4];
    for (std::size_t at = 0; at < count; at += kVectorBytes) {
      Words square[kQuarter];
      RLSCONTACT_UNROLL
      for (std::size_t k = 0; k < kQuarter; ++k) square[k] = Words(load(others[k] + start + at));
      transpose_vectors(square);
      RLSCONTACT_UNROLL
      for (std::size_t k = 0; k < kQuarter; ++k) words[at / 4 + k] = square[k];
    }
    for (std::size_t run = 0; run < count; run += kRun) {
      const Words* run_words = words + run / 4;
      const std::uint8_t* run_row = row + start + run;
      RLSCONTACT_UNROLL
      for (std::size_t ten = 0; ten < kRun; ten += kLongestWindow) {
        windows.add_ten([&](std::size_t k) __attribute__((always_inline)) {
          const std::size_t column = ten + k;
          const Words codes = run_words[column / 4] >> (column % 4 * 8 + 3);
          return look_up<split_index(0, 16)>(b + run_row[column] * (16 / kCodeScale), codes);
        });
      }
    }
  }
  store(out, windows.total);
  return greater_bits(windows.total, load(limits));
}

inline constexpr SimilarityKernels kSimilarityKernels = {kVectorBytes, &tabulate, &screen<PlainSum>,
                                                         &screen<K3Bound>, &k3};

}  // namespace
}  // namespace rlscontact::detail
