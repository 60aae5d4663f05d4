#ifndef LEXIVOX_ACOUSTIC_NEURAL_KERNELS_H_
#define LEXIVOX_ACOUSTIC_NEURAL_KERNELS_H_

// The vector code of the networks, which is written over Highway, compiled for
// each instruction set, and chosen at run time. Products with stored weights
// are taken in bytes, four to a 32-bit word. No sum of those can overflow, so
// every instruction set gives the same sums.

#include <cstdint>
#include <vector>

#include "acoustic/neural/grid.h"

namespace lexivox {

// The columns of every input come in multiples of the first, and those of every
// product in multiples of the second.
inline constexpr size_t kPanelColumns = 16;
inline constexpr size_t kTileColumns = 2 * kPanelColumns;

// Without dot products, a processor adds the products of bytes in 16 bits. Such
// a sum takes two neighbouring weights from each of this many words. Its
// positive weights must add up to at most kMostWeightOfRun, and so must its
// negative ones.
inline constexpr size_t kWordsInRun = 4;
inline constexpr int kMostWeightOfRun = INT16_MAX / UINT8_MAX;

// Added to the variance in a norm, as in the models that we read.
inline constexpr float kNormEpsilon = 1e-5F;

inline size_t RoundUp(size_t count, size_t multiple) {
  return (count + multiple - 1) / multiple * multiple;
}

// The right factor of a product lies in panels, so that a vector holds the same
// word of neighbouring columns.
inline size_t PlaceInPanels(size_t column, size_t word, size_t num_words) {
  return (column / kPanelColumns * num_words + word) * kPanelColumns +
         column % kPanelColumns;
}

// A number is its unsigned byte times the scale of its row, plus that row's
// floor.
struct ByteInputs {
  const int32_t* words;
  const float* scales;
  const float* floors;
  size_t num_words;  // In each row.
};

// Signed bytes in panels, and by column their scale, sum and bias.
struct ByteWeights {
  const int32_t* words;
  const float* scales;
  const float* sums;
  const float* biases;
};

// What becomes of a product.
enum class Outcome { kStored, kAdded, kRectified, kGelu };

struct NetworkKernel {
  const char* name;
  // Gives the arrays of ByteInputs.
  void (*round_rows)(Grid<const float> values, int32_t* words, float* scales,
                     float* floors);
  void (*multiply_bytes)(const ByteInputs& rows, const ByteWeights& weights,
                         Outcome outcome, Grid<float> product);
  // The outcome is kStored or kAdded, unless the rows are short.
  void (*multiply_floats)(Grid<const float> rows, const float* panels,
                          Outcome outcome, Grid<float> product);
  // The same where each word is a pair of bfloat16 numbers, which are the upper
  // halves of floats. Null if the processor has no such products.
  void (*multiply_pairs)(Grid<const float> rows, const float* panels,
                         Outcome outcome, Grid<float> product);
  void (*pair_up)(Grid<const float> firsts, Grid<const float> seconds,
                  Grid<float> pairs);
  // Gives each row the mean 0 and the variance 1, and then a gain and a bias by
  // column, unless those are null.
  void (*normalize_rows)(Grid<const float> values, const float* gains,
                         const float* biases, Grid<float> normalized);
  void (*softmax_rows)(Grid<float> values);
  void (*gelu_rows)(Grid<float> values);
};

extern const NetworkKernel kBaselineNetworkKernel;
extern const NetworkKernel kSsse3NetworkKernel;
extern const NetworkKernel kAvx2NetworkKernel;
extern const NetworkKernel kAvxVnniNetworkKernel;
extern const NetworkKernel kAvx512VnniNetworkKernel;
extern const NetworkKernel kAvx512Bf16NetworkKernel;
extern const NetworkKernel kNeonNetworkKernel;
extern const NetworkKernel kNeonDotNetworkKernel;

// The kernels that this processor can run, fastest first.
std::vector<NetworkKernel> AvailableNetworkKernels();
const NetworkKernel& BestNetworkKernel();

// Holds ByteInputs.
class ByteRows {
 public:
  void Round(Grid<const float> values,
             const NetworkKernel& kernel = BestNetworkKernel());
  ByteInputs From(size_t row) const {
    return {words_.data() + row * num_words_, scales_.data() + row,
            floors_.data() + row, num_words_};
  }

 private:
  std::vector<int32_t> words_;
  std::vector<float> scales_;
  std::vector<float> floors_;
  size_t num_words_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_KERNELS_H_
