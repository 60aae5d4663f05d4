#ifndef LEXIVOX_DECODER_COMMANDS_EVIDENCE_H_
#define LEXIVOX_DECODER_COMMANDS_EVIDENCE_H_

#include <Eigen/Core>
#include <vector>

#include "acoustic/calibration.h"
#include "decoder/search/phone_alignment.h"

namespace lexivox {

// Takes the measures of acoustic/measures.h from the words of one utterance.
class EvidenceMeter {
 public:
  EvidenceMeter(const Hearing& hearing, const Calibration& calibration);

  // A pause beside a word may hide a part of what was said.
  int32_t padding_frames() const;

  // Looks at a second or so of the words at a time, from the longest on, until
  // some pass for speech. Gives the best.
  SpeechMeasures OfSpeech(WordPath path) const;
  // Of path.words[first] up to [end] as a whole. `rival` is the best path
  // through free phones, at least as far as the padding.
  WordMeasures OfWords(WordPath path, size_t first, size_t end,
                       WordPath rival) const;
  // Of a sentence's words, each beside the others.
  std::vector<WordMeasures> OfEachWord(WordPath path, WordPath rival) const;

 private:
  SpeechMeasures OfSomeSpeech(WordPath path, Span<size_t> indices) const;
  // `frames` count from the start of the range.
  void MeasureSpectrum(Span<int32_t> frames, SpeechMeasures* measures) const;
  Eigen::ArrayXf FillerCosts(int32_t first, int32_t end) const;

  Hearing hearing_;
  const FrameClock& clock_;
  const Verification& fits_;
  float scale_;  // Makes the costs of all models equally sharp.
  std::vector<SenoneId> filler_senones_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_COMMANDS_EVIDENCE_H_
