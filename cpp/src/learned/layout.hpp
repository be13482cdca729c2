// Where the columns lie along their chains.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "rlscontact/options.hpp"
#include "runtime/range.hpp"

namespace rlscontact::detail {

// Refers to options that resolve() has checked.
class Layout {
 public:
  Layout(const Options& options, std::size_t length) : options_(options), length_(length) {}

  // In residue numbers, and at least 1 for two different columns.
  std::uint64_t separation(std::size_t i, std::size_t j) const {
    if (options_.positions.empty() || i == j) return std::max(i, j) - std::min(i, j);
    const auto [low, high] = std::minmax(options_.positions[i], options_.positions[j]);
    return std::max<std::uint64_t>(
        1, static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low));
  }

  // Whether residues without a column lie just before this one.
  bool follows_skip(std::size_t i) const { return i > 0 && separation(i - 1, i) > 1; }

  std::size_t skips() const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < length_; ++i) count += follows_skip(i) ? 1 : 0;
    return count;
  }

  // The columns of each chain.
  std::vector<Range> chains() const {
    return options_.chains.empty() ? std::vector<Range>{{0, length_}} : runs_of(options_.chains);
  }

 private:
  const Options& options_;
  std::size_t length_;
};

}  // namespace rlscontact::detail
