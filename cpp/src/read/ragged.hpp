// Explains rows of unequal length: which row is the odd one, and the likely reason.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "records.hpp"

namespace rlscontact::read {

struct Raggedness {
  explicit Raggedness(std::vector<std::size_t> row_widths);

  // Needs an odd row. An empty `advice` is replaced by the likely reason.
  [[noreturn]] void refuse(const Records& records, const std::string& unit,
                           std::string advice) const;

  std::vector<std::size_t> widths;
  std::size_t usual_row = 0;  // The first with the width of the majority, if there is one.
  std::size_t odd_rows = 0;
};

}  // namespace rlscontact::read
