// The few macros that the C++ tests need, so that they build with nothing but a compiler.
#pragma once

#include <cmath>
#include <stdexcept>
#include <string>

namespace check {

bool add_test(const char* name, void (*body)()) noexcept;
[[noreturn]] void fail(const char* file, int line, const std::string& what);

// The message of the `Error` that `body` throws.
template <class Error, class Body>
std::string message_of(Body body) {
  try {
    body();
  } catch (const Error& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

}  // namespace check

#define TEST(name)                                                \
  static void name();                                             \
  static const bool name##_added = check::add_test(#name, &name); \
  static void name()

#define CHECK(...)                                                     \
  do {                                                                 \
    if (!(__VA_ARGS__)) check::fail(__FILE__, __LINE__, #__VA_ARGS__); \
  } while (false)

#define CHECK_NEAR(actual, expected, tolerance)                                             \
  do {                                                                                      \
    const double check_error = std::abs((actual) - (expected));                             \
    if (!(check_error <= (tolerance)))                                                      \
      check::fail(__FILE__, __LINE__, #actual " is off by " + std::to_string(check_error)); \
  } while (false)

// The statement throws an `Error` whose message holds `text`.
#define CHECK_THROWS(Error, text, ...)                                                \
  do {                                                                                \
    const std::string check_message = check::message_of<Error>([&] { __VA_ARGS__; }); \
    if (check_message.find(text) == std::string::npos)                                \
      check::fail(__FILE__, __LINE__, "the message was: " + check_message);           \
  } while (false)
