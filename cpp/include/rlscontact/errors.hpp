// What the library throws, besides std::invalid_argument for an option that is out of range.
#pragma once

#include <new>
#include <stdexcept>
#include <string>

namespace rlscontact {

// The input is not a usable alignment. For a file, the message is "name, line N: cause".
class AlignmentError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

// The job would not fit. Thrown before it allocates, with the size and the options that would help.
class MemoryError : public std::bad_alloc {
 public:
  explicit MemoryError(const std::string& message) : message_(message) {}
  const char* what() const noexcept override { return message_.what(); }

 private:
  std::runtime_error message_;  // A string that copies without throwing.
};

}  // namespace rlscontact
