// Chooses the instruction set at run time.
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "rlscontact/simd.hpp"
#include "simd/kernels.hpp"

namespace rlscontact {
namespace detail {

extern const Kernels baseline_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;

namespace {

const Kernels& choose_kernels() {
  const char* variable = std::getenv("RLSCONTACT_SIMD");  // NOLINT(concurrency-mt-unsafe)
  const std::string most = variable != nullptr && *variable != '\0' ? variable : "avx512";
  if (most != "baseline" && most != "avx2" && most != "avx512") {
    throw std::invalid_argument("RLSCONTACT_SIMD must be baseline, avx2 or avx512, not '" + most +
                                "'");
  }
#ifdef RLSCONTACT_X86_LEVELS
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  if (avx2 && avx512 && most == "avx512") return avx512_kernels;
  if (avx2 && most != "baseline") return avx2_kernels;
#endif
  return baseline_kernels;
}

}  // namespace

const Kernels& kernels() {
  static const Kernels& chosen = choose_kernels();
  return chosen;
}

}  // namespace detail

const char* simd_level() {
  return detail::kernels().level;
}

}  // namespace rlscontact
