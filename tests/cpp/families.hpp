// Seeded random alignments for the tests of the method.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "rlscontact/msa.hpp"

struct Family {
  // Each row copies an earlier one, and changes anything from none to all of its columns.
  Family(std::size_t rows, std::size_t columns, unsigned seed = 0,
         rlscontact::Alphabet alphabet = rlscontact::Alphabet::protein)
      : codes(rows * columns), view{codes.data(), rows, columns, alphabet} {
    std::mt19937 random(seed);
    for (std::size_t p = 0; p < rows; ++p) {
      const std::size_t parent = p == 0 ? 0 : random() % p;
      const std::size_t changes = p == 0 ? 100 : random() % 100;
      for (std::size_t i = 0; i < columns; ++i) {
        const auto fresh =
            static_cast<std::uint8_t>(random() % rlscontact::letters(alphabet).size());
        codes[p * columns + i] = random() % 100 < changes ? fresh : codes[parent * columns + i];
      }
    }
  }
  Family(const Family&) = delete;
  Family& operator=(const Family&) = delete;

  std::vector<std::uint8_t> codes;
  rlscontact::MsaView view;
};
