#ifndef LEXIVOX_TRAINING_HEAD_ENCODED_SPEECH_H_
#define LEXIVOX_TRAINING_HEAD_ENCODED_SPEECH_H_

#include "acoustic/neural/head.h"
#include "acoustic/neural/whisper_encoder.h"
#include "training/augmentation/sound_bank.h"
#include "training/head/frame_store.h"
#include "training/speech/training_set.h"

namespace lexivox {

// Makes what a head learns from, out of aligned clips. It cuts them into the
// windows that a recognizer would.
class SpeechEncoder {
 public:
  // These must outlive it. The head has its classes and taps.
  SpeechEncoder(const TrainingSet& set, const WhisperEncoder& encoder,
                const Workers& workers, Head* head);

  // Those that have an alignment.
  const std::vector<size_t>& clips() const { return clips_; }
  // Sets the means and scales of the head's inputs, from some of the clips.
  void MeasureInputs();
  // Each clip as it was recorded and in `num_copies` random scenes, and some
  // scenes with no speech.
  void EncodeAll(int num_copies, const SoundBank& sounds,
                 FrameStore* store) const;

 private:
  // Samples, and the class of each of the encoder's frames.
  struct Labelled {
    Samples samples;
    std::vector<int32_t> classes;
  };

  RowMatrix Encode(Span<float> samples) const;
  std::vector<Labelled> Render(size_t clip, int copy, Span<float> samples,
                               const SoundBank& sounds) const;

  const TrainingSet& set_;
  const WhisperEncoder& encoder_;
  const Workers& workers_;
  Head& head_;
  std::vector<size_t> clips_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_HEAD_ENCODED_SPEECH_H_
