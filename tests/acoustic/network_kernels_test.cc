#include <gtest/gtest.h>

#include <cmath>

#include "acoustic/neural/float_factor.h"
#include "acoustic/neural/linear.h"
#include "tests/support/neural_models.h"

namespace lexivox {

// Test names would otherwise hold its addresses.
void PrintTo(const NetworkKernel& kernel, std::ostream* out) {
  *out << kernel.name;
}

namespace {

class NetworkKernels : public testing::TestWithParam<NetworkKernel> {
 protected:
  static RowMatrix InBytes(const Linear& layer, const RowMatrix& inputs,
                           Outcome outcome = Outcome::kStored) {
    ByteRows rows;
    rows.Round(inputs, GetParam());
    RowMatrix outputs = RowMatrix::Ones(inputs.rows(), layer.num_outputs());
    GetParam().multiply_bytes(rows.From(0), layer.weights(), outcome, outputs);
    return outputs;
  }
};

float LargestMiss(const RowMatrix& a, const RowMatrix& b) {
  return (a - b).cwiseAbs().maxCoeff();
}

TEST_P(NetworkKernels, MultiplyBytesNearlyAsFloatsDoForAnyNumberOfRows) {
  for (const int num_rows : {1, 5, 6, 7, 11, 130}) {
    const RowMatrix inputs = RandomRows(num_rows, 48, num_rows);
    const RowMatrix weights = RandomRows(64, 48, 1);
    const RowMatrix biases = RandomRows(1, 64, 2);
    const RowMatrix exact =
        (inputs * weights.transpose()).rowwise() + biases.row(0);
    const RowMatrix rounded =
        InBytes(Linear(weights, {biases.data(), 64}), inputs);
    EXPECT_LT((rounded - exact).norm(), 0.02 * exact.norm()) << num_rows;
  }
}

TEST_P(NetworkKernels, NeverOverflowOnTheLargestInputsAndWeights) {
  RowMatrix weights = RowMatrix::Ones(32, 256);
  weights.bottomRows(16) *= -1;
  const RowMatrix sums = InBytes(Linear(weights, std::vector<float>(32)),
                                 RowMatrix::Constant(3, 256, 2));
  EXPECT_LT(LargestMiss(sums.leftCols(16), RowMatrix::Constant(3, 16, 512)), 6);
  EXPECT_EQ(sums.rightCols(16), -sums.leftCols(16));
}

TEST_P(NetworkKernels, AddRectifyOrApplyGeluToAProduct) {
  const RowMatrix inputs = 4 * RandomRows(9, 32, 1);
  const RowMatrix weights = RandomRows(96, 32, 2);
  const Linear layer(weights, std::vector<float>(96));
  const RowMatrix plain = InBytes(layer, inputs);
  ASSERT_GT(plain.maxCoeff(), 10);
  EXPECT_LT(
      LargestMiss(InBytes(layer, inputs, Outcome::kAdded), plain.array() + 1),
      1e-5);
  EXPECT_EQ(InBytes(layer, inputs, Outcome::kRectified), plain.cwiseMax(0));
  const RowMatrix gelu = plain.unaryExpr(
      [](float x) { return x * std::erfc(-x / std::sqrt(2.0F)) / 2; });
  EXPECT_LT(LargestMiss(InBytes(layer, inputs, Outcome::kGelu), gelu), 1e-4);
}

TEST_P(NetworkKernels, GiveJustTheBiasesForARowOfZeros) {
  const RowMatrix weights = RandomRows(32, 16, 1);
  EXPECT_EQ(InBytes(Linear(weights, std::vector<float>(32, 3)),
                    RowMatrix::Zero(2, 16)),
            RowMatrix::Constant(2, 32, 3));
}

TEST_P(NetworkKernels, MultiplyFloatsOfAnyDepthWithEitherLayout) {
  for (const int depth : {1, 64, 601}) {
    const RowMatrix left = RandomRows(13, depth, 1);
    const RowMatrix right = RandomRows(depth, 32, 2);
    const RowMatrix transposed = right.transpose();
    const RowMatrix exact = left * right;
    RowMatrix product = RowMatrix::Ones(13, 32);
    FloatFactor factor;
    factor.Set(right);
    factor.Multiply(left, Outcome::kStored, product, GetParam());
    EXPECT_LT(LargestMiss(product, exact), 1e-4) << depth;
    factor.SetTransposed(transposed);
    factor.Multiply(left, Outcome::kAdded, product, GetParam());
    EXPECT_LT(LargestMiss(product, 2 * exact), 1e-4) << depth;
  }
}

TEST_P(NetworkKernels, NormalizeRowsAndTakeTheirSoftmax) {
  const RowMatrix values = 30 * RandomRows(4, 48, 1).array() + 100;
  const RowMatrix gains = RandomRows(2, 48, 2);
  RowMatrix normalized(4, 48);
  GetParam().normalize_rows(values, gains.row(0).data(), gains.row(1).data(),
                            normalized);
  RowMatrix chances = values;
  chances(0, 5) = -HUGE_VALF;
  const RowMatrix scores = chances;
  GetParam().softmax_rows(chances);
  for (Eigen::Index row = 0; row < 4; ++row) {
    const RowMatrix centred = values.row(row).array() - values.row(row).mean();
    EXPECT_LT(LargestMiss(normalized.row(row),
                          std::sqrt(48.0F) * centred.normalized().cwiseProduct(
                                                 gains.row(0)) +
                              gains.row(1)),
              1e-5);
    const RowMatrix powers =
        (scores.row(row).array() - scores.row(row).maxCoeff()).exp();
    EXPECT_LT(LargestMiss(chances.row(row), powers / powers.sum()), 1e-5);
  }
}

TEST_P(NetworkKernels, AgreeWithThePlainOneOnBytesAndGelu) {
  const Linear layer(RandomRows(64, 80, 1), std::vector<float>(64, 0.5F));
  ByteRows inputs;
  inputs.Round(RandomRows(13, 80, 2), kBaselineNetworkKernel);
  RowMatrix plain(13, 64);
  RowMatrix own(13, 64);
  kBaselineNetworkKernel.multiply_bytes(inputs.From(0), layer.weights(),
                                        Outcome::kGelu, plain);
  GetParam().multiply_bytes(inputs.From(0), layer.weights(), Outcome::kStored,
                            own);
  GetParam().gelu_rows(own);
  EXPECT_LT((own - plain).cwiseAbs().maxCoeff(), 1e-4);
}

INSTANTIATE_TEST_SUITE_P(Each, NetworkKernels,
                         testing::ValuesIn(AvailableNetworkKernels()));

}  // namespace

}  // namespace lexivox
