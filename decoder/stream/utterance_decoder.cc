#include "decoder/stream/utterance_decoder.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "decoder/commands/keywords.h"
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
constexpr SearchOptions kKeywordSearch = {70, 150};
constexpr size_t kKeywordOutlineStep = 4;

double ChanceOf(double log_odds) { return 1 / (1 + std::exp(-log_odds)); }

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
  if (spots_keywords()) options.lattice_beam = 0;
  search_ = model_->MakeSearch(settings_.lm_weight, options);
  rival_ = spots_keywords() || (has_grammar() &&
                                (settings_.rejects || settings_.rates_words))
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
  Restart(end, settings_.scout && settings_.adapts && uses_twin() &&
                   !model_->phone_loop);
}

void UtteranceDecoder::Restart(FrameIndex end, bool scouts) {
  is_scouting_ = scouts;
  search_->Start();
  if (scouts)
    search_->Narrow(settings_.scout->beam, settings_.scout->max_active);
  if (spots_keywords())
    search_->Narrow(
        kKeywordSearch.beam * acoustic().lm_weight / kNominalLmWeight,
        kKeywordSearch.max_active);
  if (rival_) rival_->Start();
  ResetScorer();
  AdvanceTo(end);
}

void UtteranceDecoder::ResetScorer() {
  scorer_.Reset(acoustic().PackedFor(speaker_->is_adapted()),
                &acoustic().senone_graph,
                spots_keywords() ? kKeywordOutlineStep
                : is_scouting_   ? kScoutOutlineStep
                                 : settings_.outline_step);
}

void UtteranceDecoder::JumpTo(FrameIndex frame) {
  first_frame_ += frame - position();
  ResetScorer();
}

// The scorer's queue must begin with `frame`, or be empty.
FrameScores UtteranceDecoder::ScoreNext(FrameIndex frame,
                                        FrameIndex scoring_end) {
  const FrameIndex begin = frame + static_cast<FrameIndex>(scorer_.size());
  if (scorer_.size() <= kLookaheadFrames && begin < scoring_end) {
    const FrameIndex end =
        std::min(scoring_end, begin + kMostFramesScoredAtOnce);
    scorer_.Push(ApplyTransform(speaker_->transform, Features(begin, end)));
    for (FrameIndex each = begin; each < end; ++each) {
      if (features_->frame(each).is_blank)
        scorer_.Force(each - frame,
                      acoustic().FillerSenones(acoustic().silence), kBlankCost);
    }
  }
  return scorer_.Pop();
}

void UtteranceDecoder::AdvanceTo(FrameIndex end) {
  const FrameIndex scoring_end =
      std::min(end + FrameIndex{kLookaheadFrames}, features_->num_frames());
  while (position() < end) {
    const FrameScores scores = ScoreNext(position(), scoring_end);
    search_->Advance(scores);
    if (rival_ && has_grammar()) rival_->Advance(scores);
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
  if (!speaker_->IsStranger(acoustic(), SampleOfActiveFrames(),
                            settings_.density_beam))
    return;
  Speaker known = *speaker_;
  speaker_->ForgetVoice();
  Redo(position());
  if (Utterance heard = Partial(); heard.words.empty() || !IsSpeech(&heard)) {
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

bool UtteranceDecoder::IsSpeech(Utterance* utterance) {
  // So short a recording has no true mean, and was cut to hold a word.
  constexpr FrameIndex kClipFrames = 100;
  constexpr double kLeastOddsOfClip = -2.5;
  const bool is_clip =
      features_->is_finished() && features_->num_frames() < kClipFrames;
  utterance->speech_evidence =
      Meter().OfSpeech({model_->lexicon(), utterance->words});
  return !settings_.drops_noise ||
         LogOdds(utterance->speech_evidence, acoustic().verification.speech) >=
             (is_clip ? kLeastOddsOfClip : 0);
}

bool UtteranceDecoder::IsRejected(const Utterance& utterance,
                                  double leniency) const {
  const double least = settings_.min_confidence.value_or(
                           acoustic().verification.min_word_confidence) /
                       leniency;
  return settings_.rejects &&
         std::any_of(utterance.confidences.begin(), utterance.confidences.end(),
                     [&](double confidence) { return confidence < least; });
}

Utterance UtteranceDecoder::Finish() {
  // A new voice fits the right words badly until it is adapted to.
  constexpr double kLeniencyForNewVoice = 30;
  Utterance utterance = FinishSearch();
  if (utterance.words.empty() ||
      IsRejected(utterance, uses_twin() ? kLeniencyForNewVoice : 1) ||
      !IsSpeech(&utterance))
    return {model_, first_frame_, {}, {}};
  const SpeechEvidence evidence = utterance.speech_evidence;
  std::optional<Speaker> before;
  if (has_grammar() && uses_twin()) before = *speaker_;
  if (settings_.adapts) Adapt(&utterance);
  if (is_scouting_) {
    Restart(position(), /*scouts=*/false);
    utterance = FinishSearch();
  }
  if (before && IsRejected(utterance, 1)) {
    *speaker_ = std::move(*before);
    return {model_, first_frame_, {}, {}};
  }
  utterance.speech_evidence = evidence;
  return utterance;
}

SearchEnd UtteranceDecoder::EndSearch(std::unique_ptr<Search>* usual) {
  constexpr uint32_t kMostTokens = 100000;
  const SearchEnd end = search_->Finish();
  if (end.is_final || !has_grammar() || settings_.rejects) return end;
  const FrameIndex end_frame = position();
  *usual = std::exchange(
      search_,
      model_->MakeSearch(settings_.lm_weight, {kInfiniteCost, kMostTokens,
                                               settings_.search.lattice_beam}));
  Redo(end_frame);
  return search_->Finish();
}

Utterance UtteranceDecoder::FinishSearch() {
  std::unique_ptr<Search> usual;
  const SearchEnd end = EndSearch(&usual);
  Utterance utterance{model_, first_frame_, {}, {}};
  if (end.is_final || !has_grammar())
    utterance.words = WordsOf(search_->traceback().BestPath(end.trace));
  if (rival_ && has_grammar() && !utterance.words.empty())
    RateSentence(end, &utterance);
  if (settings_.search.lattice_beam > 0 && !spots_keywords() &&
      !utterance.words.empty()) {
    utterance.lattice = ExtractLattice(
        *search_, end.trace, model_->lexicon(), settings_.lm_weight,
        settings_.search.lattice_beam, first_frame_);
  }
  if (usual) search_ = std::move(usual);  // It stands at the same frame.
  return utterance;
}

// Free phones always fit a little better than the right words, and far better
// than the wrong ones. A sentence that uses up its allowance has just the
// model's least confidence, and no word is surer than its sentence.
void UtteranceDecoder::RateSentence(const SearchEnd& end,
                                    Utterance* utterance) {
  constexpr double kSteepness = 14;
  const Verification& verification = acoustic().verification;
  const SearchEnd rival = rival_->Finish();
  double allowance = acoustic().rejection.fixed;
  for (const Segment& word : utterance->words)
    allowance +=
        double{acoustic().rejection.for_each_frame} * word.num_frames();
  const double loss =
      end.cost - settings_.lm_weight * search_->traceback()[end.trace].lm_cost -
      rival.cost;
  const double least = verification.min_word_confidence;
  const double sentence_odds =
      std::log(least / (1 - least)) -
      kSteepness * std::log(std::max(loss, 1e-3) / std::max(allowance, 1e-6));
  const std::vector<Segment> phones =
      WordsOf(rival_->traceback().BestPath(rival.trace));
  const EvidenceMeter meter = Meter();
  for (size_t i = 0; i < utterance->words.size(); ++i) {
    const WordEvidence& evidence = utterance->word_evidence.emplace_back(
        meter.OfWords({model_->lexicon(), utterance->words}, i, i + 1,
                      {model_->phone_loop->lexicon, phones}));
    utterance->confidences.push_back(ChanceOf(
        std::min(sentence_odds, LogOdds(evidence, verification.word))));
  }
}

std::vector<Segment> UtteranceDecoder::FreePhones(int32_t begin, int32_t end) {
  scorer_.Reset(acoustic().PackedFor(speaker_->is_adapted()),
                &acoustic().senone_graph);
  rival_->Start();
  for (int32_t frame = begin; frame < end; ++frame)
    rival_->Advance(ScoreNext(first_frame_ + frame, first_frame_ + end));
  const TraceId trace = rival_->Finish().trace;
  std::vector<Segment> phones = WordsOf(rival_->traceback().BestPath(trace));
  for (Segment& phone : phones)
    phone = {phone.label, begin + phone.start_frame, begin + phone.end_frame};
  return phones;
}

std::vector<Utterance> UtteranceDecoder::KeywordsOf(
    const Utterance& utterance) {
  const Verification& verification = acoustic().verification;
  const Span<Segment> words = utterance.words;
  std::vector<Utterance> found;
  for (const KeywordHit& hit : FindKeywords(model_->graph, words)) {
    const std::vector<Segment> phones = FreePhones(
        std::max(words[hit.first].start_frame - EvidenceMeter::kPaddingFrames,
                 0),
        std::min(words[hit.end - 1].end_frame + EvidenceMeter::kPaddingFrames,
                 search_->num_frames()));
    const WordEvidence evidence =
        Meter().OfWords({model_->lexicon(), words}, hit.first, hit.end,
                        {model_->phone_loop->lexicon, phones});
    const double confidence = ChanceOf(LogOdds(evidence, verification.keyword));
    if (settings_.rejects &&
        confidence < settings_.min_confidence.value_or(
                         verification.min_keyword_confidence))
      continue;
    found.push_back({model_,
                     first_frame_,
                     {words.begin() + hit.first, words.begin() + hit.end},
                     {},
                     std::vector<double>(hit.end - hit.first, confidence),
                     utterance.speech_evidence,
                     {evidence}});
  }
  return found;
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
    WordAligner::Path path{utterance->words[word].label, 0, {}};
    if (model_->static_graph) {
      path = aligner.AlignBest(utterance->words, word);
    } else {
      path.frames = aligner.Align(utterance->words, word);
    }
    utterance->words[word].label = path.label;
    const std::vector<AlignedFrame>& frames = path.frames;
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
