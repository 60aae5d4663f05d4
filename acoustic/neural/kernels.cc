#include "acoustic/neural/kernels.h"

#ifdef __x86_64__
#include <cpuid.h>
#endif

#include "base/platform.h"

namespace lexivox {

std::vector<NetworkKernel> AvailableNetworkKernels() {
  std::vector<NetworkKernel> kernels;
#ifdef __x86_64__
  const bool has_avx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  if (has_avx2 && __builtin_cpu_supports("avx512vnni") &&
      __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw")) {
    if (__builtin_cpu_supports("avx512bf16"))
      kernels.push_back(kAvx512Bf16NetworkKernel);
    kernels.push_back(kAvx512VnniNetworkKernel);
  }
  // Clang 14 has no name for this one.
  unsigned features = 0;
  unsigned unused = 0;
  __get_cpuid_count(7, 1, &features, &unused, &unused, &unused);
  if (has_avx2 && (features & bit_AVXVNNI) != 0)
    kernels.push_back(kAvxVnniNetworkKernel);
  if (has_avx2) kernels.push_back(kAvx2NetworkKernel);
  if (__builtin_cpu_supports("ssse3")) kernels.push_back(kSsse3NetworkKernel);
#elif defined(__aarch64__)
  if (HasArmDotProducts()) kernels.push_back(kNeonDotNetworkKernel);
  kernels.push_back(kNeonNetworkKernel);
#endif
  kernels.push_back(kBaselineNetworkKernel);
  return kernels;
}

const NetworkKernel& BestNetworkKernel() {
  static const NetworkKernel kBest = AvailableNetworkKernels().front();
  return kBest;
}

void ByteRows::Round(Grid<const float> values, const NetworkKernel& kernel) {
  num_words_ = values.num_columns / sizeof(int32_t);
  // It never shrinks, as growing again would fill it with zeros.
  if (words_.size() < values.num_rows * num_words_)
    words_.resize(values.num_rows * num_words_);
  scales_.resize(values.num_rows);
  floors_.resize(values.num_rows);
  kernel.round_rows(values, words_.data(), scales_.data(), floors_.data());
}

}  // namespace lexivox
