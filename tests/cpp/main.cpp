// Runs every TEST, or those whose name holds the first argument.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <utility>
#include <vector>

#include "check.hpp"
#include "rlscontact/simd.hpp"

namespace {

std::vector<std::pair<const char*, void (*)()>>& tests() {
  static std::vector<std::pair<const char*, void (*)()>> all;
  return all;
}

}  // namespace

bool check::add_test(const char* name, void (*body)()) noexcept {
  tests().emplace_back(name, body);
  return true;
}

void check::fail(const char* file, int line, const std::string& what) {
  throw std::runtime_error(std::string(file) + ":" + std::to_string(line) + ": " + what);
}

int main(int argc, char** argv) {
  const char* level = std::getenv("RLSCONTACT_SIMD");
  if (level != nullptr && std::strcmp(level, rlscontact::simd_level()) != 0) {
    std::printf("SKIPPED: this processor has no %s\n", level);
    return 0;
  }
  int passed = 0;
  int failed = 0;
  for (const auto& [name, body] : tests()) {
    if (argc > 1 && std::strstr(name, argv[1]) == nullptr) continue;
    try {
      body();
      ++passed;
    } catch (const std::exception& error) {
      std::printf("FAILED %s\n  %s\n", name, error.what());
      ++failed;
    }
  }
  std::printf("%d passed, %d failed\n", passed, failed);
  return failed == 0 && passed > 0 ? 0 : 1;
}
