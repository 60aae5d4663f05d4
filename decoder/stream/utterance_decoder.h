#ifndef LEXIVOX_DECODER_STREAM_UTTERANCE_DECODER_H_
#define LEXIVOX_DECODER_STREAM_UTTERANCE_DECODER_H_

#include <memory>
#include <optional>
#include <vector>

#include "acoustic/gmm/scoring/scorer.h"
#include "decoder/commands/evidence.h"
#include "decoder/lattice/lattice.h"
#include "decoder/model/compiled_model.h"
#include "decoder/search/phone_alignment.h"
#include "decoder/stream/decoder_settings.h"
#include "decoder/stream/speaker.h"
#include "frontend/features/feature_stream.h"

namespace lexivox {

struct Utterance {
  std::shared_ptr<const CompiledModel> model;  // Whose labels the words bear.
  FrameIndex first_frame = 0;  // In the stream; segments count from here.
  std::vector<Segment> words;
  std::optional<Lattice> lattice;
  // By word, of a grammar or a keyword: the chance that it was said, by its
  // sound alone.
  std::vector<double> confidences = {};
  // What the verdicts rest on, for calibrating them.
  SpeechEvidence speech_evidence = {};
  std::vector<WordEvidence> word_evidence = {};
};

// Scores, searches and adapts to one utterance at a time.
class UtteranceDecoder {
 public:
  UtteranceDecoder(std::shared_ptr<const CompiledModel> model,
                   const DecoderSettings& settings);

  // Between utterances. The acoustic model must stay the same.
  void SetModel(std::shared_ptr<const CompiledModel> model);
  bool spots_keywords() const { return model_->spots_keywords; }

  // Both must stay until Finish(), and keep the frames from `first_frame` on.
  void Start(const FeatureStream* features, Speaker* speaker,
             FrameIndex first_frame);
  void AdvanceTo(FrameIndex end);
  // Goes on as if the frames up to there had been cut out. It also notices
  // whether the speaker is now adapted. Only for one that does not adapt.
  void JumpTo(FrameIndex frame);
  // Decodes it again from its start, with what the speaker has become.
  void Redo(FrameIndex end);
  // Does so if the frames up to now show that the speaker has changed.
  void RedoIfStranger();

  Utterance Partial() const;
  // Has no words if it is no speech, or is outside the grammar.
  Utterance Finish();
  // For what Finish() gave with keywords: each one that it is sure of.
  std::vector<Utterance> KeywordsOf(const Utterance& utterance);
  // Whether the speaker has changed since Start().
  bool met_stranger() const { return met_stranger_; }

  FrameIndex position() const { return first_frame_ + search_->num_frames(); }
  const Search& search() const { return *search_; }
  const Search* rival() const {
    return settings_.rejects && has_grammar() ? rival_.get() : nullptr;
  }

 private:
  const AcousticModel& acoustic() const { return model_->acoustic(); }
  bool has_grammar() const { return model_->phone_loop && !spots_keywords(); }
  bool uses_twin() const {
    return acoustic().has_twin() && !speaker_->is_adapted();
  }
  void ResetScorer();
  void Restart(FrameIndex end, bool scouts);
  Eigen::MatrixXf Features(FrameIndex begin, FrameIndex end) const {
    return features_->Features(begin, end, speaker_->mean.Value());
  }
  Eigen::MatrixXf SampleOfActiveFrames() const;
  FrameScores ScoreNext(FrameIndex frame, FrameIndex scoring_end);
  EvidenceMeter Meter() {
    return {acoustic(),
            *features_,
            speaker_->transform,
            speaker_->mean.Value(),
            first_frame_,
            position(),
            &scorer_};
  }
  bool IsSpeech(Utterance* utterance);
  bool IsRejected(const Utterance& utterance, double leniency) const;
  // Searches to the end, again without a beam if that is the only way there.
  SearchEnd EndSearch(std::unique_ptr<Search>* usual);
  Utterance FinishSearch();
  void RateSentence(const SearchEnd& end, Utterance* utterance);
  std::vector<Segment> FreePhones(int32_t begin, int32_t end);
  AlignedSpeech Align(Utterance* utterance);
  void Adapt(Utterance* utterance);

  std::shared_ptr<const CompiledModel> model_;
  DecoderSettings settings_;
  Scorer scorer_;

  std::unique_ptr<Search> search_;
  // Through the phone loop: beside a grammar, or afterwards for a keyword.
  std::unique_ptr<Search> rival_;

  const FeatureStream* features_ = nullptr;
  Speaker* speaker_ = nullptr;
  FrameIndex first_frame_ = 0;
  bool met_stranger_ = false;
  // The search is narrow, as its words only serve to adapt.
  bool is_scouting_ = false;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_UTTERANCE_DECODER_H_
