#ifndef LEXIVOX_ACOUSTIC_NEURAL_TRANSFORMER_H_
#define LEXIVOX_ACOUSTIC_NEURAL_TRANSFORMER_H_

#include <vector>

#include "acoustic/neural/attention.h"
#include "acoustic/neural/linear.h"
#include "acoustic/neural/matrix.h"

namespace lexivox {

// The kernels take rows of this many columns. Zeros fill what a model lacks.
inline Eigen::Index Padded(size_t num_columns) {
  return static_cast<Eigen::Index>(RoundUp(num_columns, kTileColumns));
}

// A layer as a file has it, with a row of weights for each output.
struct FloatLayer {
  // `values` are those rows, end to end.
  static FloatLayer Of(const std::vector<float>& values,
                       std::vector<float> biases);
  // Of a convolution, whose file has the taps of each input together. The
  // result's inputs are whole frames, end to end, each of `frame_width`.
  FloatLayer ByTaps(size_t num_taps, size_t frame_width) const;
  // In 8 bits, with Padded() outputs, for inputs that are padded likewise.
  Linear Round(size_t input_multiple = kTileColumns) const;

  RowMatrix weights;
  std::vector<float> biases;
};

// Gives a frame the mean 0 and the variance 1, and then a gain and a bias for
// each column.
struct LayerNorm {
  // Columns beyond its own are left as they are. The two may be the same.
  void Apply(Grid<const float> values, Grid<float> normalized) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(gains, biases);
  }

  Array<float> gains;
  Array<float> biases;
};

// The weights of a TransformerBlock. Each norm comes before its layers.
struct FloatBlock {
  LayerNorm attention_norm;
  FloatLayer queries;
  FloatLayer keys;
  FloatLayer values;
  FloatLayer mix;
  LayerNorm network_norm;
  FloatLayer widen;
  FloatLayer narrow;
};

// Self-attention and a network of two layers, each added to its input (Vaswani
// and others, 2017), in 8 bits.
class TransformerBlock {
 public:
  // The scratch space for one window.
  struct Workspace {
    RowMatrix normalized;
    RowMatrix projected;
    RowMatrix attended;
    RowMatrix wide;
    ByteRows rounded;
    Attention attention;
  };

  TransformerBlock() = default;
  // If it `keeps_norms`, the sums go on from the normalized frames. So a model
  // whose norms follow its sums fits too, with each moved to the next layers.
  TransformerBlock(const FloatBlock& block, size_t num_heads, bool keeps_norms);

  // The frames have Padded() columns.
  void Apply(RowMatrix* frames, Workspace* work) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(head_width_, attention_.for_layer, attention_.kept,
            attention_.layer, mix_, network_.for_layer, network_.kept,
            network_.layer, narrow_);
  }

 private:
  // A norm and the layer after it.
  struct Entrance {
    Entrance() = default;
    Entrance(const LayerNorm& norm, FloatLayer next, bool keeps_norm);
    void Apply(Grid<float> frames, Outcome outcome, Grid<float> outputs,
               Workspace* work) const;

    LayerNorm for_layer;
    LayerNorm kept;  // Empty unless the frames become normalized.
    Linear layer;
  };

  Eigen::Index head_width_ = 0;
  Entrance attention_;  // To queries, keys and values.
  Linear mix_;
  Entrance network_;
  Linear narrow_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_TRANSFORMER_H_
