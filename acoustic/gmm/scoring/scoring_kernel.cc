#include "acoustic/gmm/scoring/scoring_kernel.h"

namespace lexivox {

std::vector<Kernel> AvailableKernels() {
  std::vector<Kernel> kernels;
#ifdef __x86_64__
  const bool has_avx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (has_avx2 && __builtin_cpu_supports("avx512f") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
    kernels.push_back(kAvx512Kernel);
  if (has_avx2) kernels.push_back(kAvx2Kernel);
#elif defined(__aarch64__)
  kernels.push_back(kNeonKernel);
#endif
  kernels.push_back(kBaselineKernel);
  return kernels;
}

}  // namespace lexivox
