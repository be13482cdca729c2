// Files that are given by mistake. Each function returns why its input is refused, or nothing.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace rlscontact::read {

constexpr std::size_t signature_size = 512;

// For the first `signature_size` bytes of a file.
std::string binary_cause(std::string_view head);

// For a line at the start of a text file.
std::string foreign_cause(std::string_view line);

// For a '>' line, which PIR shares with FASTA.
std::string pir_cause(std::string_view line);

}  // namespace rlscontact::read
