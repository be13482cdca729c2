// The instruction set in use.
#pragma once

namespace rlscontact {

// "avx512", "avx2" or "baseline": the best that the processor has, unless the environment variable
// RLSCONTACT_SIMD names a lower one. The variable is read once.
const char* simd_level();

}  // namespace rlscontact
