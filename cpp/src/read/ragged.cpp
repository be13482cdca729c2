// The message for rows of unequal length.
#include "ragged.hpp"

#include <algorithm>

#include "text.hpp"

namespace rlscontact::read {

Raggedness::Raggedness(std::vector<std::size_t> row_widths) : widths(std::move(row_widths)) {
  const auto rows_with = [&](std::size_t width) {
    return static_cast<std::size_t>(std::count(widths.begin(), widths.end(), width));
  };
  // A majority, if there is one, has the median.
  std::vector<std::size_t> order = widths;
  const auto median = order.begin() + static_cast<std::ptrdiff_t>(order.size() / 2);
  std::nth_element(order.begin(), median, order.end());
  if (2 * rows_with(*median) > widths.size()) {
    while (widths[usual_row] != *median) ++usual_row;
  }
  odd_rows = widths.size() - rows_with(widths[usual_row]);
}

void Raggedness::refuse(const Records& records, const std::string& unit, std::string advice) const {
  const std::size_t usual = widths[usual_row];
  std::size_t row = 0;
  while (widths[row] == usual) ++row;

  if (advice.empty()) {
    const bool in_file = !records.lines.empty();
    advice = "all rows of an alignment must have the same length";
    if (in_file && row + 1 == widths.size() && widths[row] < usual) {
      advice += ", and the file may be truncated";
    }
    const bool has_gaps = (records.kinds & (kind::dash | kind::dot)) != 0;
    if (!has_gaps) advice += "; if the sequences are unaligned, align them first";
  }
  read::refuse(records.source, records.line(row),
               records.describe(row) + " has " + counted(widths[row], unit) + ", but " +
                   records.describe(usual_row) + " has " + std::to_string(usual) + "; " + advice);
}

}  // namespace rlscontact::read
