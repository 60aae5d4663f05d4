#ifndef LEXIVOX_ACOUSTIC_NEURAL_NEURAL_MODEL_H_
#define LEXIVOX_ACOUSTIC_NEURAL_NEURAL_MODEL_H_

#include <memory>
#include <string>
#include <vector>

#include "acoustic/acoustic_model.h"
#include "acoustic/gmm/scoring/senone_graph.h"
#include "acoustic/neural/head.h"
#include "acoustic/neural/network.h"
#include "acoustic/neural/whisper_encoder.h"
#include "acoustic/neural/window_cutter.h"

namespace lexivox {

// A head in 8 bits, on its encoder.
class NeuralModel final : public AcousticModel {
 public:
  NeuralModel() = default;
  // It has no encoder yet.
  NeuralModel(const Head& head, const HeadCalibration& head_calibration);
  // Of the head in a folder, through the cache.
  static NeuralModel LoadHead(const std::string& folder);

  // See WhisperEncoder::fingerprint().
  uint64_t encoder_fingerprint() const { return encoder_fingerprint_; }
  // Returns false if the head was trained on another.
  bool SetEncoder(WhisperEncoder encoder);

  // In neural_stream.cc.
  std::unique_ptr<ScoreStream> OpenStream(int source_rate_hz,
                                          const Effort& effort) const override;
  // Its training speech includes the telephone's band.
  float least_source_rate_hz() const override { return 8000; }

  // The inputs of the last layer, for a window's kept frames. They are a
  // fortieth of the size of the costs, and quickly become them.
  ByteRows Summarize(const EncoderWindow& window) const;
  // A row for each frame, whose first columns are the senones'.
  void Score(const ByteInputs& summaries, FrameIndex num_frames,
             RowMatrix* costs) const;

  const SenoneGraph& senone_graph() const { return senone_graph_; }

  // All but the encoder.
  template <class Archive>
  void Serialize(Archive& archive) {
    archive(topology, calibration, encoder_fingerprint_, taps_, input_means_,
            input_scales_, network_, senone_graph_);
  }

 private:
  WhisperEncoder encoder_;
  uint64_t encoder_fingerprint_ = 0;
  Array<uint32_t> taps_;
  Array<float> input_means_;
  Array<float> input_scales_;
  Network network_;
  SenoneGraph senone_graph_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_NEURAL_MODEL_H_
