#ifndef LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_
#define LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoder/alignment/alignment.h"
#include "decoder/alignment/heard_recording.h"
#include "decoder/alignment/transcript.h"

namespace lexivox {

// Aligns a recording of any length with its text (Moreno and others, 1998). It
// recognizes the whole with a trigram model of the text, takes long runs of
// matches as anchors, and forces the text between them onto the audio.
class TextAligner {
 public:
  // Starts from `speaker`. `text` is the bytes of a script.
  TextAligner(std::shared_ptr<const ModelSources> sources,
              const Pronouncer& pronouncer, const std::string& text,
              const std::string& text_name, const Speaker& speaker);

  const Script& script() const { return transcript_.script(); }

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
  // Tokens that are said, if at all, within some frames.
  struct Stretch {
    TokenRange tokens;
    FrameRange frames;
  };

  // A token that was surely heard: as heard[first_word] up to heard[end_word].
  struct Anchor {
    size_t token;
    size_t first_word;
    size_t end_word;
  };

  // Words in order of time, and the token that each reads, if any.
  struct Path {
    void Add(const Segment& word, std::optional<size_t> token) {
      words.push_back(word);
      tokens.push_back(token);
    }

    std::vector<Segment> words;
    std::vector<std::optional<size_t>> tokens;
  };

  // The text and the speech that a path leaves unmatched.
  struct Losses {
    size_t num_tokens;
    FrameIndex num_frames;
  };

  const FrameClock& clock() const {
    return sources_->acoustic().topology.clock;
  }
  std::shared_ptr<const CompiledModel> ModelOf(const Acceptor& acceptor) const;
  std::shared_ptr<const CompiledModel> ListeningModel(TokenRange range) const;
  std::vector<WordId> WordIdsOf(Span<Segment> words) const;
  std::vector<Anchor> FindAnchors(Span<Segment> heard, TokenRange range) const;
  Path Read(Stretch stretch, FrameRange hole, bool is_faulty);
  Losses LossesOf(const Path& path, TokenRange range) const;
  // These three add the stretch's words to `placed_`.
  void PlaceByAnchors(Span<Segment> heard, Stretch stretch, int num_tries_left);
  void Place(Stretch stretch, int num_tries_left);
  void Force(Stretch stretch, Span<Segment> other_speech);
  void AddSpokenWord(size_t index, bool measures_misfit,
                     Alignment::Token* token);
  void ListUnknownWords(Alignment* alignment) const;

  std::shared_ptr<const ModelSources> sources_;
  std::string text_name_;
  Transcript transcript_;
  GraphParts graph_;  // With no grammar.
  HeardRecording recording_;
  double seconds_accepted_ = 0;
  Path placed_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_TEXT_ALIGNER_H_
