// Byte loops in the compiler's portable vectors. Input shorter than a vector takes a plain loop.
#include "bulk.hpp"

#include <algorithm>
#include <cstring>

#ifdef __x86_64__
#include <tmmintrin.h>
#endif

namespace rlscontact::read {
namespace {

constexpr std::size_t lanes = 16;
using Bytes = std::uint8_t __attribute__((vector_size(lanes)));
using SignedBytes = std::int8_t __attribute__((vector_size(lanes)));
using Mask = decltype(Bytes{} == 0);

Bytes load(const void* from) {
  Bytes bytes;
  std::memcpy(&bytes, from, lanes);
  return bytes;
}

// The `|` of the two halves.
std::uint64_t fold(Bytes bytes) {
  std::uint64_t halves[2];
  std::memcpy(halves, &bytes, lanes);
  return halves[0] | halves[1];
}

bool any(Mask mask) {
  return fold(Bytes(mask)) != 0;
}

// Moves `first` to the lowest signed byte, so that one signed comparison does.
Mask in_alphabet(Bytes bytes, std::uint8_t first) {
  return SignedBytes(bytes + static_cast<std::uint8_t>(128 - first)) < -128 + 26;
}

Mask is_insertion(Bytes bytes) {
  return in_alphabet(bytes, 'a') | (bytes == '.');
}

// Has no branch: an insertion is written too, and then overwritten.
std::uint8_t* translate_each(std::string_view text, const ByteTable& table, bool skip_insertions,
                             std::uint8_t* out) {
  const std::uint8_t skipped = skip_insertions ? kind::insertion : 0;
  for (const char c : text) {
    *out = table[static_cast<unsigned char>(c)];
    out += is(c, skipped) ? 0 : 1;
  }
  return out;
}

#ifdef __x86_64__
// The codes of the letters fill two vectors, in which a byte shuffle looks them up.
struct Shuffle {
  explicit Shuffle(const ByteTable& table)
      : gap(Bytes{} + table['-']), early(load(&table['@']) ^ gap), late(load(&table['P']) ^ gap) {}

  __attribute__((target("ssse3"))) void translate(Bytes bytes, std::uint8_t* out) const {
    const Bytes codes = gap ^ look_up(early, bytes, '@') ^ look_up(late, bytes, 'P');
    std::memcpy(out, &codes, lanes);
  }

  // 0 for all but the sixteen characters from `first`, in either case: their index has bit 7 set.
  __attribute__((target("ssse3"))) static Bytes look_up(Bytes codes, Bytes bytes,
                                                        std::uint8_t first) {
    const Bytes index = (bytes & 0xdf) - first;
    return Bytes(
        _mm_shuffle_epi8(__m128i(codes), _mm_adds_epu8(__m128i(index), _mm_set1_epi8(0x70))));
  }

  Bytes gap, early, late;
};

__attribute__((target("ssse3"))) void translate_blocks(std::string_view text,
                                                       const ByteTable& table, bool skip_insertions,
                                                       std::uint8_t* out) {
  const Shuffle shuffle(table);
  std::size_t i = 0;
  for (; i + lanes <= text.size(); i += lanes) {
    const Bytes bytes = load(&text[i]);
    if (skip_insertions && any(is_insertion(bytes))) {
      out = translate_each(text.substr(i, lanes), table, true, out);
    } else {
      shuffle.translate(bytes, out);
      out += lanes;
    }
  }
  if (skip_insertions) {
    translate_each(text.substr(i), table, true, out);
  } else {
    shuffle.translate(load(&text[text.size() - lanes]), out + (text.size() - i) - lanes);
  }
}
#endif

}  // namespace

std::uint8_t kinds_in(std::string_view text) {
  if (text.size() >= lanes) {
    Bytes kinds{};
    Mask rare{};
    for (std::size_t i = 0; i < text.size(); i += lanes) {
      const Bytes bytes = load(&text[std::min(i, text.size() - lanes)]);
      const Bytes common = (Bytes(in_alphabet(bytes, 'A')) & kind::upper) |
                           (Bytes(in_alphabet(bytes, 'a')) & kind::lower) |
                           (Bytes(bytes == '-') & kind::dash) | (Bytes(bytes == '.') & kind::dot);
      kinds |= common;
      rare |= common == 0;
    }
    if (!any(rare)) {
      std::uint64_t bits = fold(kinds);
      for (const int shift : {32, 16, 8}) bits |= bits >> shift;
      return static_cast<std::uint8_t>(bits);
    }
  }
  std::uint8_t kinds = 0;
  for (const char c : text) kinds |= kind_of(c);
  return kinds;
}

std::size_t count_insertions(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < text.size(); i += lanes) {
    if (i + lanes <= text.size() && !any(is_insertion(load(&text[i])))) continue;
    for (const char c : text.substr(i, lanes)) count += is(c, kind::insertion) ? 1 : 0;
  }
  return count;
}

void translate(std::string_view text, const ByteTable& table, bool skip_insertions,
               std::uint8_t* out) {
#ifdef __x86_64__
  if (text.size() >= lanes && __builtin_cpu_supports("ssse3")) {
    return translate_blocks(text, table, skip_insertions, out);
  }
#endif
  translate_each(text, table, skip_insertions, out);
}

// Unrolled, so that a code costs one load and one addition.
void count_codes(const std::uint8_t* codes, std::size_t columns, std::uint32_t* counts) {
  constexpr std::size_t step = 8;
  for (; columns >= step; columns -= step, codes += step, counts += step * count_stride) {
    for (std::size_t c = 0; c < step; ++c) ++(counts + c * count_stride)[codes[c]];
  }
  for (std::size_t c = 0; c < columns; ++c) ++counts[c * count_stride + codes[c]];
}

}  // namespace rlscontact::read
