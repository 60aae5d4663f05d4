#ifndef LEXIVOX_ACOUSTIC_NEURAL_WHISPER_ENCODER_H_
#define LEXIVOX_ACOUSTIC_NEURAL_WHISPER_ENCODER_H_

#include <string>
#include <vector>

#include "acoustic/neural/linear.h"
#include "acoustic/neural/matrix.h"
#include "acoustic/neural/safetensors.h"
#include "acoustic/neural/transformer.h"

namespace lexivox {

// The encoder of Whisper (Radford and others, 2022) in 8 bits: two convolutions
// that halve the frame rate, and transformer blocks. It never changes, so
// threads may share it. Unlike Whisper, it pads nothing to 30 seconds.
class WhisperEncoder {
 public:
  static constexpr size_t kMostFrames = 1500;

  WhisperEncoder() = default;
  // Throws if the file holds no such encoder.
  explicit WhisperEncoder(const Safetensors& file);
  // Of the file in a folder, through the cache.
  static WhisperEncoder Load(const std::string& folder);

  size_t width() const { return first_convolution_.num_outputs(); }
  size_t num_blocks() const { return blocks_.size(); }
  // Of the weights, however they were stored.
  uint64_t fingerprint() const { return fingerprint_; }

  // Takes two rows of log-mel bands for each frame. A row of the result has the
  // normalized outputs of the blocks `taps`, which rise from 1, side by side.
  RowMatrix Encode(const RowMatrix& bands, Span<uint32_t> taps) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(fingerprint_, first_convolution_, second_convolution_, positions_,
            num_blocks_);
    blocks_.resize(num_blocks_);
    for (TransformerBlock& block : blocks_) archive(block);
  }

 private:
  class Reader;

  RowMatrix Convolve(const RowMatrix& bands, ByteRows* scratch) const;

  uint64_t fingerprint_ = 0;
  Linear first_convolution_;
  Linear second_convolution_;
  Array<float> positions_;
  uint32_t num_blocks_ = 0;
  std::vector<TransformerBlock> blocks_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_WHISPER_ENCODER_H_
