#ifndef LEXIVOX_TRAINING_NETWORKS_TRAINING_FACTOR_H_
#define LEXIVOX_TRAINING_NETWORKS_TRAINING_FACTOR_H_

#include "acoustic/neural/float_factor.h"
#include "acoustic/neural/matrix.h"

namespace lexivox {

// Training needs only the 8 bits of precision that bfloat16 has. Where the
// processor multiplies those, it does so twice as fast as floats.
enum class Precision { kFull, kCoarse };

// The right factor of a product. Its columns come in multiples of
// kTileColumns, and in kCoarse its rows too.
class TrainingFactor {
 public:
  explicit TrainingFactor(Precision precision = Precision::kCoarse)
      : is_paired_(precision == Precision::kCoarse &&
                   BestNetworkKernel().multiply_pairs != nullptr) {}

  void Set(Grid<const float> values);
  void SetTransposed(Grid<const float> values);
  // From any thread. The outcome is kStored or kAdded.
  void Multiply(Grid<const float> left, Outcome outcome,
                Grid<float> product) const;

 private:
  // A word then holds a term from each half of a sum.
  bool is_paired_;
  FloatFactor words_;
  RowMatrix scratch_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_NETWORKS_TRAINING_FACTOR_H_
