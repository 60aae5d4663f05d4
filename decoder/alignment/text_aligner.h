#ifndef LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_
#define LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoder/alignment/alignment.h"
#include "decoder/alignment/heard_recording.h"
#include "decoder/alignment/text_search.h"
#include "decoder/alignment/transcript.h"

namespace lexivox {

// Aligns a recording of any length with its text (Moreno and others, 1998). It
// recognizes the whole with a trigram model of the text, takes long runs of
// matches as anchors, and forces the text between them onto the audio.
//
// Anchors rise in both time and text, and nothing is searched across one. So a
// fault in the text costs only the stretch that it is in, and the work grows
// with the length and not with its square. word_placer.h decides where words
// lie; this class hears the audio, and turns those places into times.
class TextAligner {
 public:
  // Starts from `speaker`. `text` is the bytes of a script.
  TextAligner(std::shared_ptr<const ModelSources> sources,
              const Pronouncer& pronouncer, const std::string& text,
              const std::string& text_name, const Speaker& speaker);

  const Script& script() const { return transcript().script(); }

  void Accept(Span<float> samples, int sample_rate_hz);
  double seconds_accepted() const { return seconds_accepted_; }
  // The last call. Throws if the text is not that of the audio.
  Alignment Finish(bool measures_misfit = false);
  // The last call, in place of that: only what it has learned of the voice.
  const Speaker& FinishLearning();

  // Frames of a word of the text with their senones, or of a pause with none.
  struct LabelledFrames {
    FrameRange frames;
    std::vector<SenoneId> senones;
  };
  // After Finish(): all of the recording but its other speech.
  std::vector<LabelledFrames> Labels();
  HeardRecording& recording() { return recording_; }

 private:
  const Transcript& transcript() const { return search_.transcript(); }
  void AddSpokenWord(size_t index, bool measures_misfit,
                     Alignment::Token* token);
  void ListUnknownWords(Alignment* alignment) const;

  std::string text_name_;
  TextSearch search_;
  HeardRecording recording_;
  double seconds_accepted_ = 0;
  TextPath placed_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_
