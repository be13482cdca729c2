// Prints the float32 GFLOP/s of multiply-adds that never leave the registers, on all threads.
// stages.py compiles it for the instruction set that it is measuring.
#include <omp.h>

#include <algorithm>
#include <cstdio>

using Floats = float __attribute__((vector_size(VECTOR_BYTES)));

int main() {
  constexpr long kSteps = 2'000'000;
  constexpr int kChains = 12;
  double best = 0;
  for (int repeat = 0; repeat < 200; ++repeat) {
    const double start = omp_get_wtime();
    float total = 0;
#pragma omp parallel reduction(+ : total)
    {
      const Floats factor = Floats{} + static_cast<float>(0.5 + start * 1e-12);
      Floats chains[kChains];
      for (int k = 0; k < kChains; ++k) chains[k] = factor * static_cast<float>(k);
      for (long step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
        for (Floats& chain : chains) chain = chain * factor + factor;
      }
      for (const Floats& chain : chains) {
        for (unsigned lane = 0; lane < VECTOR_BYTES / sizeof(float); ++lane) total += chain[lane];
      }
    }
    const double flops = 2.0 * kSteps * kChains * VECTOR_BYTES / sizeof(float);
    if (total > 0) best = std::max(best, flops * omp_get_max_threads() / (omp_get_wtime() - start));
  }
  std::printf("%f\n", best / 1e9);
}
