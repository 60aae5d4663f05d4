// Usage: instruction_benchmark PART KERNEL ROUNDS. Does one part's work so many
// times, for an emulator to count. Prints the frames of each round.

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/scoring/scorer.h"
#include "acoustic/neural/linear.h"
#include "acoustic/neural/matrix.h"
#include "decoder/model/installed_files.h"
#include "frontend/features/feature_stream.h"

namespace lexivox {
namespace {

constexpr int kCountedFrames = 48;

template <class Kernels>
auto KernelNamed(const Kernels& kernels, const std::string& name) {
  for (const auto& kernel : kernels) {
    if (kernel.name == name) return kernel;
  }
  Fail("{}: is no kernel of this processor", name);
}

void Work(const std::string& part, const std::string& name, int num_rounds) {
  const GmmModel gmm = ModelFolder(ShippedModelFolder()).Load();
  if (part == "front") {
    std::vector<float> samples(size_t{160} * kCountedFrames);
    for (size_t i = 0; i < samples.size(); ++i)
      samples[i] = static_cast<float>(i * i % 101) / 1000;
    FeatureStream stream(gmm.frontend);
    for (int i = 0; i < num_rounds; ++i) stream.Accept(samples);
  } else if (part == "gmm") {
    Scorer scorer(gmm.mixtures, gmm.packed, 0,
                  KernelNamed(AvailableKernels(), name));
    const Eigen::MatrixXf features = Eigen::MatrixXf::Random(40, 16);
    for (int i = 0; i < num_rounds * kCountedFrames; i += 16) {
      scorer.Push(features);
      while (scorer.size() > 0) scorer.Pop();
    }
  } else {
    const NetworkKernel kernel = KernelNamed(AvailableNetworkKernels(), name);
    const RowMatrix weights = RowMatrix::Random(512, 512);
    const Linear layer(weights, std::vector<float>(512));
    RowMatrix outputs(kCountedFrames, 512);
    ByteRows inputs;
    for (int i = 0; i < num_rounds; ++i) {
      inputs.Round(weights.topRows(kCountedFrames), kernel);
      kernel.multiply_bytes(inputs.From(0), layer.weights(), Outcome::kGelu,
                            outputs);
    }
  }
  fmt::print("{}\n", kCountedFrames);
}

}  // namespace
}  // namespace lexivox

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  lexivox::Work(argv[1], argv[2], std::stoi(argv[3]));
}
