// Where the columns lie on the sides of the network's square images.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "learned/layout.hpp"
#include "learned/refiner/model.hpp"
#include "runtime/range.hpp"

namespace rlscontact::detail {

// Each chain starts a new coarse pixel, and a blank one parts it from the chain before. No
// convolution then reaches from one chain to the next, so their order does not matter.
// A column that follows skipped residues starts a new pixel too, because the network has learned
// that the columns of one pixel touch.
struct Canvas {
  std::vector<std::size_t> column;  // At each place. A blank place has the one before.
  std::vector<std::size_t> chain;
  std::vector<std::uint8_t> is_blank;
  std::vector<std::uint8_t> is_coarse_blank;

  explicit Canvas(const Layout& layout) {
    const std::vector<Range> chains = layout.chains();
    for (std::size_t c = 0; c < chains.size(); ++c) {
      if (c > 0) fill_to(side() + kStride);
      for (std::size_t i = chains[c].begin; i < chains[c].end; ++i) {
        if (layout.follows_skip(i)) fill_to(round_up(side(), kStride));
        add(i, c, false);
      }
      fill_to(round_up(side(), kStride));
    }
  }

  std::size_t side() const { return column.size(); }
  bool is_pair(std::size_t a, std::size_t b) const { return is_blank[a] == 0 && is_blank[b] == 0; }

 private:
  void add(std::size_t its_column, std::size_t its_chain, bool blank) {
    if (side() % kStride == 0) is_coarse_blank.push_back(blank ? 1 : 0);
    is_blank.push_back(blank ? 1 : 0);
    column.push_back(its_column);
    chain.push_back(its_chain);
  }

  void fill_to(std::size_t places) {
    while (side() < places) add(column.back(), chain.back(), true);
  }
};

}  // namespace rlscontact::detail
