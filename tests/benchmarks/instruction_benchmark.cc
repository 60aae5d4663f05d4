// Does the work of each kernel between two lines on standard error, so that the
// instructions can be counted in an emulator's log. See arm64.py.

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/scoring/scorer.h"
#include "acoustic/neural/linear.h"
#include "acoustic/neural/matrix.h"
#include "decoder/model/installed_files.h"
#include "frontend/features/feature_stream.h"

namespace lexivox {
namespace {

constexpr int kCountedFrames = 48;

template <class Work>
void Mark(std::string_view part, std::string_view kernel, Work work) {
  work();  // The first time allocates.
  fmt::print(stderr, "Begin\n");
  work();
  fmt::print(stderr, "End {} {} {}\n", part, kernel, kCountedFrames);
}

void MarkFrontEnd(const GmmModel& gmm) {
  std::vector<float> samples(size_t{160} * kCountedFrames);
  for (size_t i = 0; i < samples.size(); ++i)
    samples[i] = static_cast<float>(i * i % 101) / 1000;
  FeatureStream stream(gmm.frontend);
  Mark("front", "-", [&] { stream.Accept(samples); });
}

void MarkOutlines(const GmmModel& gmm) {
  const Eigen::MatrixXf features = Eigen::MatrixXf::Random(40, 16);
  for (const auto& kernel : AvailableKernels()) {
    Scorer scorer(gmm.mixtures, gmm.packed, 0, kernel);
    Mark("outlines", kernel.name, [&] {
      for (int i = 0; i < kCountedFrames; i += 16) {
        scorer.Push(features);
        while (scorer.size() > 0) scorer.Pop();
      }
    });
  }
}

void MarkLayer() {
  constexpr int kWidth = 256;
  const RowMatrix weights = RowMatrix::Random(kWidth, kWidth);
  const Linear layer(weights, std::vector<float>(kWidth));
  RowMatrix outputs(kCountedFrames, kWidth);
  ByteRows inputs;
  for (const NetworkKernel& kernel : AvailableNetworkKernels()) {
    Mark("layer", kernel.name, [&] {
      inputs.Round(weights.topRows(kCountedFrames), kernel);
      kernel.multiply_bytes(inputs.From(0), layer.weights(), Outcome::kGelu,
                            outputs);
    });
  }
}

void MarkAll(bool is_front_end_alone) {
  const GmmModel gmm = ModelFolder(ShippedModelFolder()).Load();
  MarkFrontEnd(gmm);
  if (is_front_end_alone) return;
  MarkOutlines(gmm);
  MarkLayer();
}

}  // namespace
}  // namespace lexivox

int main(int argc, char** /*argv*/) { lexivox::MarkAll(argc > 1); }
