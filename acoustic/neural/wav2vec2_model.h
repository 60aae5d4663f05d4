#ifndef LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_MODEL_H_
#define LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_MODEL_H_

#include <array>
#include <memory>
#include <string>

#include "acoustic/ctc/ctc_model.h"
#include "acoustic/neural/wav2vec2.h"

namespace lexivox {

inline constexpr const char* kHubLabelsFile = "vocab.json";
// Either may say at what rate the model hears, and whether at one level.
inline constexpr std::array<const char*, 2> kHubAudioFiles = {
    "preprocessor_config.json", "processor_config.json"};

// A CTC model that makes its own scores from audio.
class Wav2Vec2Model final : public CtcModel {
 public:
  // Of a folder as `transformers` saves it, through the cache.
  static Wav2Vec2Model Load(const std::string& folder);

  // In wav2vec2_stream.cc.
  std::unique_ptr<ScoreStream> OpenStream(int source_rate_hz,
                                          const Effort& effort) const override;
  float least_source_rate_hz() const override {
    return static_cast<float>(topology.clock.sample_rate_hz);
  }
  size_t scores_per_frame() const override { return 0; }

  const Wav2Vec2& network() const { return network_; }
  // Of one window, which is first brought to the level of the training speech.
  RowMatrix Logits(Span<float> samples) const;

 private:
  Wav2Vec2Model(LabelSet labels, FrameClock clock)
      : CtcModel(std::move(labels), clock) {}

  Wav2Vec2 network_;
  bool normalizes_ = true;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_NEURAL_WAV2VEC2_MODEL_H_
