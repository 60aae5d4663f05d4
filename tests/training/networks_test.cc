#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/neural_models.h"
#include "training/augmentation/recorded_sounds.h"
#include "training/head/head_classes.h"
#include "training/networks/network_trainer.h"

namespace lexivox {
namespace {

constexpr int kNumTestClasses = 5;

std::vector<DenseLayer> TestLayers() {
  Dice dice(1);
  std::vector<DenseLayer> layers;
  for (const LayerForm form : {LayerForm{LayerKind::kRectified, 0},
                               {LayerKind::kResidual, 1},
                               {LayerKind::kResidual, 3},
                               {LayerKind::kLinear, 0},
                               {LayerKind::kLinear, 0}})
    layers.push_back(RandomLayer(form, 32, 32, &dice));
  return layers;
}

// A frame's class is the largest of the first inputs of the frame before it.
Examples TestExamples(int num_runs, int seed) {
  Examples examples{RandomRows(8 * num_runs, 32, seed), {}, 8};
  for (int frame = 0; frame < 8 * num_runs; ++frame) {
    int32_t& largest = examples.classes.emplace_back(kNoClass);
    if (frame % 8 > 0)
      examples.inputs.row(frame - 1).head(kNumTestClasses).maxCoeff(&largest);
  }
  return examples;
}

// In doubles, and with none of the product's code.
double PlainLoss(const std::vector<DenseLayer>& layers,
                 const Examples& examples) {
  Eigen::MatrixXd frames = examples.inputs.cast<double>();
  for (const DenseLayer& layer : layers) {
    const int spacing = static_cast<int>(layer.form.spacing);
    const Eigen::MatrixXd weights = layer.weights.cast<double>();
    Eigen::MatrixXd outputs =
        AsRow(layer.biases).cast<double>().replicate(frames.rows(), 1);
    for (int frame = 0; frame < frames.rows(); ++frame) {
      for (int tap = 0; 32 * tap < weights.cols(); ++tap) {
        const int other = frame + (tap - 1) * spacing;
        if (other >= 0 && other / 8 == frame / 8)
          outputs.row(frame) +=
              frames.row(other) * weights.middleCols(32 * tap, 32).transpose();
      }
    }
    if (layer.form.kind != LayerKind::kLinear) outputs = outputs.cwiseMax(0);
    if (layer.form.kind == LayerKind::kResidual) outputs += frames;
    frames = outputs;
  }
  double loss = 0;
  for (int frame = 0; frame < frames.rows(); ++frame) {
    if (examples.classes[frame] == kNoClass) continue;
    loss +=
        std::log(frames.row(frame).head(kNumTestClasses).array().exp().sum()) -
        frames(frame, examples.classes[frame]);
  }
  return loss;
}

std::vector<TrainedLayer> Packed(const std::vector<DenseLayer>& layers,
                                 Precision precision = Precision::kFull) {
  std::vector<TrainedLayer> packed;
  for (const DenseLayer& layer : layers) packed.emplace_back(layer, precision);
  return packed;
}

// The slope of `loss` along a weight.
template <class LossOf>
double SlopeAlong(float* weight, float step, const LossOf& loss) {
  const float middle = *weight;
  const double high = *weight = middle + step;
  const double above = loss();
  const double low = *weight = middle - step;
  const double below = loss();
  *weight = middle;
  return (above - below) / (high - low);
}

TEST(Backpropagation, GivesTheSlopesOfAPlainLoss) {
  std::vector<DenseLayer> layers = TestLayers();
  Examples examples = TestExamples(2, 0);
  const auto loss = [&] { return PlainLoss(layers, examples); };
  Backpropagation pass(Precision::kFull);
  pass.LearnInputs();
  EXPECT_NEAR(pass.Run(Packed(layers), CrossEntropy(kNumTestClasses), 0,
                       Dice(0), &examples)
                  .nats,
              loss(), 1e-3);
  for (int frame = 0; frame < 16; ++frame)
    EXPECT_NEAR(pass.input_errors()(frame, frame),
                SlopeAlong(&examples.inputs(frame, frame), 1e-5F, loss), 1e-4);
  Dice dice(2);
  for (size_t i = 0; i < layers.size(); ++i) {
    const DenseLayer& gradient = pass.gradients()[i];
    EXPECT_GT(gradient.weights.norm(), 0.5) << i;
    for (int tries = 0; tries < 12; ++tries) {
      const size_t row = dice.Below(kNumTestClasses + 1);
      const size_t column = dice.Below(layers[i].weights.cols());
      EXPECT_NEAR(gradient.weights(row, column),
                  SlopeAlong(&layers[i].weights(row, column), 1e-5F, loss),
                  1e-4)
          << i;
      if (tries % 4 > 0) continue;
      EXPECT_NEAR(gradient.biases[row],
                  SlopeAlong(&layers[i].biases[row], 1e-5F, loss), 1e-4)
          << i;
    }
  }
}

TEST(Backpropagation, GivesTheSlopesOfItsOwnLossUnderDropout) {
  std::vector<DenseLayer> layers = TestLayers();
  Backpropagation pass(Precision::kFull);
  const auto loss = [&] {
    Examples examples = TestExamples(2, 0);
    return pass
        .Run(Packed(layers), CrossEntropy(kNumTestClasses), 0.3F, Dice(0),
             &examples)
        .nats;
  };
  EXPECT_GT(std::abs(loss() - PlainLoss(layers, TestExamples(2, 0))), 0.05);
  const std::vector<DenseLayer> gradients = pass.gradients();
  for (size_t i = 0; i < layers.size(); ++i) {
    Eigen::Index row = 0;
    Eigen::Index column = 0;
    gradients[i].weights.maxCoeff(&row, &column);
    EXPECT_NEAR(SlopeAlong(&layers[i].weights(row, column), 1e-3F, loss) /
                    gradients[i].weights(row, column),
                1, 0.03)
        << i;
  }
}

TEST(TrainingFactors, MultiplyNearlyAsEigenDoesInEitherPrecision) {
  const RowMatrix left = RandomRows(130, 608, 1);
  const RowMatrix right = RandomRows(608, 64, 2);
  const RowMatrix exact = left * right;
  for (const auto& [precision, tolerance] :
       {std::pair(Precision::kFull, 1e-5F), {Precision::kCoarse, 5e-3F}}) {
    TrainingFactor factor(precision);
    RowMatrix product(exact.rows(), exact.cols());
    factor.Set(right);
    factor.Multiply(left, Outcome::kStored, product);
    EXPECT_TRUE(product.isApprox(exact, tolerance));
    factor.SetTransposed(RowMatrix(right.transpose()));
    factor.Multiply(left, Outcome::kAdded, product);
    EXPECT_TRUE(product.isApprox(2 * exact, tolerance));
  }
}

TEST(NetworkTrainer, LearnsFromContextAndAlikeOnAnyThreads) {
  constexpr int kNumSteps = 400;
  const auto train = [](size_t num_threads) {
    NetworkTrainer trainer(TestLayers());
    for (int step = 0; step < kNumSteps; ++step) {
      trainer.Step(
          [&](size_t part, Examples* examples) {
            *examples = TestExamples(4, 4 * step + static_cast<int>(part));
            return CrossEntropy(kNumTestClasses);
          },
          (step + 0.5) / kNumSteps, num_threads);
    }
    return trainer.Layers();
  };
  const std::vector<DenseLayer> layers = train(1);
  // Guessing costs 1.6 nats for each of the 140 frames.
  EXPECT_LT(PlainLoss(layers, TestExamples(20, -1)) / 140, 0.7);
  EXPECT_EQ(train(3)[0].weights, layers[0].weights);
}

TEST(HeadClasses, AreTheHalvesOfEachPhoneAndOneForAllPauses) {
  TiedPhones gmm;
  gmm.phones = {"A", "SIL", "NOISE"};
  gmm.silence = 1;
  gmm.noises = {2};
  for (uint32_t senone = 0; senone < 11; ++senone)
    gmm.tree.nodes.push_back({ContextPart::kNone, {}, senone});
  gmm.tree.nodes[2] = {ContextPart::kRight, 1, 9};
  Head head;
  EXPECT_EQ(TakeClasses(gmm, &head), 4);
  StateRuns runs;
  const auto add = [&](Triphone phone, int32_t middle_frames) {
    for (uint8_t state = 0; state < kStatesInPhone; ++state) {
      const int32_t begin = runs.empty() ? 0 : runs.back().end;
      runs.push_back(
          {{phone, state}, begin, begin + (state == 1 ? middle_frames : 1)});
    }
  };
  add({1, 1, 1, {}}, 1);
  add({1, 0, 0, {}}, 2);
  add({0, 0, 1, {}}, 1);
  add({1, 2, 1, {}}, 1);
  EXPECT_EQ(ClassesOf(runs, head),
            (std::vector<int32_t>{0, 0, 0, 1, 1, 2, 2, 1, 1, 3, -1, -1, -1}));
}

TEST(RecordedRoom, AddsEachEchoAtItsDelay) {
  Samples samples = {1, 2, 0, 0, 4};
  Convolve(Samples{1, 0, 0.5F}, &samples);
  const Samples wanted = {1, 2, 0.5F, 1, 4};
  ASSERT_EQ(samples.size(), wanted.size());
  EXPECT_TRUE(AsRow(samples).isApprox(AsRow(wanted), 1e-5F));
}

}  // namespace
}  // namespace lexivox
