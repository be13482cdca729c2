// An alignment as the method sees it: a matrix of small integer codes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace rlscontact {

enum class Alphabet { protein, rna };

// The letter of each code. The gap comes last.
constexpr std::string_view letters(Alphabet alphabet) {
  return alphabet == Alphabet::protein ? "ARNDCQEGHILKMFPSTWYV-" : "ACGU-";
}

// The number of states without the gap, 20 or 4. It is also the gap's code.
constexpr std::size_t state_count(Alphabet alphabet) {
  return letters(alphabet).size() - 1;
}

// Row-major codes that belong to the caller, and must not change while a call uses them.
struct MsaView {
  const std::uint8_t* codes = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  Alphabet alphabet = Alphabet::protein;

  const std::uint8_t* row(std::size_t index) const { return codes + index * columns; }
};

}  // namespace rlscontact
