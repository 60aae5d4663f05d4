#ifndef LEXIVOX_DECODER_STREAM_TASK_H_
#define LEXIVOX_DECODER_STREAM_TASK_H_

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "decoder/commands/evidence.h"
#include "decoder/commands/verifier.h"
#include "decoder/lattice/lattice.h"
#include "decoder/model/compiled_model.h"
#include "decoder/search/range_decoder.h"
#include "decoder/stream/endpointer.h"

namespace lexivox {

struct Utterance {
  std::string_view TextOf(const Segment& word) const {
    const auto spelled = spellings.find(word.start_frame);
    if (spelled != spellings.end()) return spelled->second;
    return model->lexicon().words[model->lexicon().word_of[word.label]];
  }
  // Those by which it may be rejected: free speech always passes.
  std::vector<double> CommandConfidences() const;

  std::shared_ptr<const CompiledModel> model;  // Whose labels the words bear.
  FrameIndex first_frame = 0;  // In the stream; segments count from here.
  std::vector<Segment> words;
  std::optional<Lattice> lattice = {};
  std::vector<double> confidences = {};  // By word, if they were rated.
  // What the verdicts rest on, for calibrating them.
  SpeechMeasures speech_measures = {};
  std::vector<WordMeasures> word_measures = {};
  bool is_fallback = false;
  // Of the words that a CTC model spelled freely, by their first frames.
  std::map<int32_t, std::string> spellings = {};
  FrameIndex num_frames = 0;  // That were decoded.
};

enum class Rejection { kNoWords, kDoubt, kNoSpeech };

// What is listened for: what ends an utterance, and what comes out of it.
class Task {
 public:
  virtual ~Task() = default;

  const CompiledModel& model() const { return *model_; }
  RangeDecoder& decoder() { return decoder_; }
  FrameRange range() const { return decoder_.range(); }
  const Verifier& verifier() const { return verifier_; }
  const Endpointer& endpointer() const { return endpointer_; }
  Hearing HearingIn(const Voice& voice) const;

  // For a pass whose words count, and for one that only serves to adapt.
  virtual Focus focus() const { return {settings_.effort.outline_step}; }
  virtual std::optional<Focus> scouting() const { return std::nullopt; }

  // The best words so far, and what the user may see of them.
  Utterance Heard() const;
  virtual Utterance Partial() const { return Heard(); }
  // What a quick search of its own hears in the same range in another voice.
  // The pass goes on in `voice`.
  virtual Utterance Glance(const Voice& other, const Voice& voice);
  // Whether the search has been in silence for long enough to end.
  virtual bool IsInPause() const;
  // Whether the utterance ends here with no pause.
  virtual bool IsComplete() const { return false; }
  // Whether speech goes on that the task has no words for.
  virtual bool HearsOtherSpeech() const { return false; }

  // Ends the decoder's pass, which was made in this voice.
  virtual Utterance Finish(const Voice& voice);
  // Also sets the utterance's measures of speech.
  bool IsSpeech(Utterance* utterance, const Voice& voice) const;
  // For a finished utterance with words. By default it is the one result.
  virtual std::vector<Utterance> ResultsOf(Utterance utterance,
                                           const Voice& voice);
  // Tells whoever asked why the utterance, which may have no words, gives no
  // result.
  virtual void NoteRejection(const Utterance& /*utterance*/,
                             Rejection /*reason*/) const {}

 protected:
  Task(std::shared_ptr<const CompiledModel> model,
       const DecoderSettings& settings, bool has_rival);

  const DecoderSettings& settings() const { return settings_; }
  const Search& search() const { return *decoder_.search(); }
  const Search* rival() const { return decoder_.rival(); }
  EvidenceMeter MeterIn(const Voice& voice) const;
  // With its lattice, if the settings ask for one.
  Utterance UtteranceAt(const Search& finished, TraceId end) const;
  void Explain(const Utterance& utterance, Rejection reason) const;
  // By word: the words of its lattice that only spell the same sounds.
  virtual std::vector<std::vector<WordId>> AliasesIn(
      const Utterance& utterance) const {
    return std::vector<std::vector<WordId>>(utterance.words.size());
  }

 private:
  Utterance PathTo(const Search& search, TraceId end) const;
  // Lowers the confidences to what the lattice allows, or sets them.
  void RateByLattice(Utterance* utterance) const;

  std::shared_ptr<const CompiledModel> model_;
  DecoderSettings settings_;
  RangeDecoder decoder_;
  Endpointer endpointer_;
  Verifier verifier_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_TASK_H_
