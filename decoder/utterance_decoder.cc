#include "decoder/utterance_decoder.h"

#include <algorithm>
#include <utility>

#include "decoder/lattice/extraction.h"

namespace lexivox {
namespace {

// What any senone but silence's costs in a frame of digital silence.
constexpr float kBlankCost = 8;
// Enough to amortize reading the model, and few enough for the scores to stay
// cached.
constexpr FrameIndex kMostFramesScoredAtOnce = 16;
// A grammar has few paths, and the only one that can end may be far behind.
constexpr float kGrammarBeamFactor = 2;
constexpr size_t kScoutOutlineStep = 2;
constexpr SearchOptions kRivalOptions = {50, 400};

std::vector<Segment> WordsOf(std::vector<Segment> path) {
  path.erase(std::remove_if(path.begin(), path.end(),
                            [](const Segment& segment) {
                              return segment.label == kNoLabel;
                            }),
             path.end());
  return path;
}

}  // namespace

UtteranceDecoder::UtteranceDecoder(std::shared_ptr<const CompiledModel> model,
                                   const DecoderSettings& settings)
    : settings_(settings),
      scorer_(model->acoustic().mixtures, model->acoustic().packed,
              settings.density_beam) {
  SetModel(std::move(model));
}

void UtteranceDecoder::SetModel(std::shared_ptr<const CompiledModel> model) {
  model_ = std::move(model);
  SearchOptions options = settings_.search;
  if (has_grammar()) options.beam *= kGrammarBeamFactor;
  search_ = model_->MakeSearch(settings_.lm_weight, options);
  rival_ = has_grammar() && settings_.rejects
               ? MakeLazySearch(*model_->phone_loop, 0, kRivalOptions)
               : nullptr;
}

void UtteranceDecoder::Start(const FeatureStream* features, Speaker* speaker,
                             FrameIndex first_frame) {
  features_ = features;
  speaker_ = speaker;
  first_frame_ = first_frame;
  met_stranger_ = false;
  Redo(first_frame);
}

void UtteranceDecoder::Redo(FrameIndex end) {
  Restart(end,
          settings_.scout && settings_.adapts && uses_twin() && !has_grammar());
}

void UtteranceDecoder::Restart(FrameIndex end, bool scouts) {
  is_scouting_ = scouts;
  search_->Start();
  if (scouts)
    search_->Narrow(settings_.scout->beam, settings_.scout->max_active);
  if (rival_) rival_->Start();
  ResetScorer();
  AdvanceTo(end);
}

void UtteranceDecoder::ResetScorer() {
  scorer_.Reset(acoustic().PackedFor(speaker_->is_adapted()),
                &acoustic().senone_graph,
                is_scouting_ ? kScoutOutlineStep : settings_.outline_step);
}

void UtteranceDecoder::JumpTo(FrameIndex frame) {
  first_frame_ += frame - position();
  ResetScorer();
}

void UtteranceDecoder::AdvanceTo(FrameIndex end) {
  const FrameIndex scoring_end =
      std::min(end + FrameIndex{kLookaheadFrames}, features_->num_frames());
  while (position() < end) {
    const FrameIndex begin =
        position() + static_cast<FrameIndex>(scorer_.size());
    if (scorer_.size() <= kLookaheadFrames && begin < scoring_end) {
      const FrameIndex count =
          std::min(scoring_end - begin, kMostFramesScoredAtOnce);
      scorer_.Push(
          ApplyTransform(speaker_->transform, Features(begin, begin + count)));
      for (FrameIndex frame = begin; frame < begin + count; ++frame) {
        if (features_->frame(frame).is_blank)
          scorer_.Force(frame - position(),
                        acoustic().FillerSenones(acoustic().silence),
                        kBlankCost);
      }
    }
    const FrameScores scores = scorer_.Pop();
    search_->Advance(scores);
    if (rival_) rival_->Advance(scores);
  }
}

Eigen::MatrixXf UtteranceDecoder::SampleOfActiveFrames() const {
  constexpr size_t kMostFrames = 100;
  std::vector<FrameIndex> active;
  for (FrameIndex frame = first_frame_; frame < position(); ++frame) {
    if (features_->frame(frame).is_active) active.push_back(frame);
  }
  const size_t step = 1 + active.size() / kMostFrames;
  Eigen::MatrixXf sample(acoustic().frontend.num_features,
                         (active.size() + step - 1) / step);
  for (Eigen::Index i = 0; i < sample.cols(); ++i)
    sample.col(i) = Features(active[i * step], active[i * step] + 1);
  return sample;
}

void UtteranceDecoder::RedoIfStranger() {
  if (!settings_.adapts || !speaker_->is_adapted()) return;
  // A second try would force a grammar's words onto mere noise.
  if (has_grammar() && Partial().words.empty()) return;
  if (!speaker_->IsStranger(acoustic(), SampleOfActiveFrames(),
                            settings_.density_beam))
    return;
  Speaker known = *speaker_;
  speaker_->ForgetVoice();
  Redo(position());
  if (Partial().words.empty()) {
    // A noise fits no voice, and is no reason to forget one.
    *speaker_ = std::move(known);
    Redo(position());
  } else {
    met_stranger_ = true;
  }
}

Utterance UtteranceDecoder::Partial() const {
  return {model_,
          first_frame_,
          WordsOf(search_->traceback().BestPath(search_->Front().trace)),
          {}};
}

Utterance UtteranceDecoder::Finish() {
  Utterance utterance = FinishSearch();
  if (settings_.adapts && !utterance.words.empty()) Adapt(&utterance);
  if (is_scouting_) {
    Restart(position(), /*scouts=*/false);
    utterance = FinishSearch();
  }
  return utterance;
}

Utterance UtteranceDecoder::FinishSearch() {
  const SearchEnd end = search_->Finish();
  if (has_grammar() && !end.is_final && !rival_ && has_beam_)
    return FinishWithoutBeam();
  Utterance utterance{model_, first_frame_, {}, {}};
  if (has_grammar() && (!end.is_final || (rival_ && IsOutsideGrammar(end))))
    return utterance;
  utterance.words = WordsOf(search_->traceback().BestPath(end.trace));
  if (settings_.search.lattice_beam > 0 && !utterance.words.empty()) {
    utterance.lattice = ExtractLattice(
        *search_, end.trace, model_->lexicon(), settings_.lm_weight,
        settings_.search.lattice_beam, first_frame_);
  }
  return utterance;
}

// Forces a match when pruning has lost every path that can end.
Utterance UtteranceDecoder::FinishWithoutBeam() {
  constexpr uint32_t kMostTokens = 100000;
  const FrameIndex end = position();
  std::unique_ptr<Search> usual = std::exchange(
      search_,
      model_->MakeSearch(settings_.lm_weight, {kInfiniteCost, kMostTokens,
                                               settings_.search.lattice_beam}));
  has_beam_ = false;
  Redo(end);
  Utterance utterance = FinishSearch();
  has_beam_ = true;
  search_ = std::move(usual);  // It stands at the same frame.
  return utterance;
}

// Free phones always fit a little better than the right words, and far better
// than the wrong ones.
bool UtteranceDecoder::IsOutsideGrammar(const SearchEnd& end) {
  const SearchEnd rival = rival_->Finish();
  int32_t num_spoken = 0;
  for (const Segment& word : WordsOf(search_->traceback().BestPath(end.trace)))
    num_spoken += word.end_frame - word.start_frame;
  const double acoustic_cost =
      end.cost - settings_.lm_weight * search_->traceback()[end.trace].lm_cost;
  return acoustic_cost - rival.cost >
         acoustic().rejection.fixed +
             double{acoustic().rejection.for_each_frame} * num_spoken;
}

// Only words count: silence and noise say nothing about the voice.
AlignedSpeech UtteranceDecoder::Align(Utterance* utterance) {
  AlignedSpeech speech{Eigen::MatrixXf(acoustic().frontend.num_features,
                                       position() - first_frame_),
                       {}};
  for (size_t word = 0; word < utterance->words.size(); ++word) {
    const FrameIndex begin = first_frame_ + utterance->words[word].start_frame;
    const Eigen::MatrixXf features =
        Features(begin, first_frame_ + utterance->words[word].end_frame);
    const WordAligner aligner(acoustic(), model_->lexicon(),
                              ApplyTransform(speaker_->transform, features),
                              &scorer_);
    // A static graph does not say which pronunciation it took.
    if (model_->static_graph)
      utterance->words[word].label =
          aligner.BestPronunciation(utterance->words, word);
    const std::vector<AlignedFrame> frames =
        aligner.Align(utterance->words, word);
    for (int i = 0; i < static_cast<int>(frames.size()); ++i) {
      if (features_->frame(begin + i).is_blank) continue;
      speech.features.col(static_cast<Eigen::Index>(speech.senones.size())) =
          features.col(i);
      speech.senones.push_back(frames[i].senone);
    }
  }
  speech.features.conservativeResize(
      Eigen::NoChange, static_cast<Eigen::Index>(speech.senones.size()));
  return speech;
}

void UtteranceDecoder::Adapt(Utterance* utterance) {
  const FrameIndex end = position();
  const AlignedSpeech speech = Align(utterance);
  const bool was_adapted = speaker_->is_adapted();
  speaker_->Learn(acoustic(), speech, settings_.learning_step);
  // A speaker-adaptive model's first pass is only good for finding the
  // transform.
  if (acoustic().has_twin() && !was_adapted && speaker_->is_adapted()) {
    Redo(end);
    *utterance = FinishSearch();
  }
}

}  // namespace lexivox
