#ifndef LEXIVOX_DECODER_COMMANDS_EVIDENCE_H_
#define LEXIVOX_DECODER_COMMANDS_EVIDENCE_H_

#include <Eigen/Core>
#include <array>
#include <vector>

#include "acoustic/gmm/fmllr.h"
#include "decoder/search/phone_alignment.h"
#include "frontend/features/feature_stream.h"

namespace lexivox {

// That some words are speech, and not tones, music or clatter:
//   0, 1  By how many nats a frame they fit better than silence and noise do:
//         the mean, and what a fifth of the frames exceed.
//   2-4   How far the spectrum moves, over how far it moves in one frame: in 4
//         and 8 frames at its steadiest, and in 8 at its liveliest. Speech
//         glides, where tones stand still and noise jitters.
//   5     How far the peaks of the level stand out.
using SpeechEvidence = std::array<float, 6>;

// That some words were said, and nothing that only sounds like them. The loss
// is the nats by which free phones fit better.
//   0     The root of the mean over its phones of each one's loss for a frame.
//   1     The root of the whole loss, with that of the pauses beside it.
//   2     By how many nats a frame it fits better than silence and noise do.
//   3, 4  The logarithms of its numbers of frames and of phones.
using WordEvidence = std::array<float, 5>;

template <size_t kSize>
double LogOdds(const std::array<float, kSize>& evidence,
               const LogisticFit<kSize>& fit) {
  double sum = fit[0];
  for (size_t i = 0; i < kSize; ++i) sum += fit[i + 1] * evidence[i];
  return sum;
}

// The words that a search found.
struct WordPath {
  const Lexicon& lexicon;
  Span<Segment> words;
};

// Measures the words of one utterance.
class EvidenceMeter {
 public:
  // A pause beside a word may hide a part of what was said.
  static constexpr int32_t kPaddingFrames = 30;

  // The transform and the cepstral mean are the speaker's, and the scorer must
  // have the Gaussians that go with them.
  EvidenceMeter(const AcousticModel& model, const FeatureStream& stream,
                const FeatureTransform& transform, Normalization mean,
                FrameIndex first_frame, FrameIndex end_frame, Scorer* scorer);

  // Looks at a second or so of the words at a time, from the longest on, until
  // some pass for speech. Gives the best.
  SpeechEvidence OfSpeech(WordPath path) const;
  // Of path.words[first] up to [end] as a whole. `rival` is the best path
  // through free phones, at least as far as the padding.
  WordEvidence OfWords(WordPath path, size_t first, size_t end,
                       WordPath rival) const;

 private:
  SpeechEvidence OfSomeSpeech(WordPath path, Span<size_t> indices) const;
  Eigen::MatrixXf Features(int32_t begin, int32_t end) const;
  Eigen::ArrayXf FillerCosts(const Eigen::MatrixXf& features) const;
  std::vector<AlignedFrame> Align(WordPath path, size_t index) const;

  const AcousticModel& model_;
  const FeatureStream& stream_;
  const FeatureTransform& transform_;
  Normalization mean_;
  FrameIndex first_frame_;
  int32_t num_frames_;
  Scorer* scorer_;
  float scale_;  // Makes the costs of all models equally sharp.
  std::vector<SenoneId> filler_senones_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_COMMANDS_EVIDENCE_H_
