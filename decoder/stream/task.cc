#include "decoder/stream/task.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "decoder/lattice/extraction.h"
#include "decoder/stream/spelled_words.h"

namespace lexivox {

std::vector<double> Utterance::CommandConfidences() const {
  std::vector<double> own;
  for (size_t i = 0; i < confidences.size(); ++i) {
    if (!model->IsFree(words[i].label)) own.push_back(confidences[i]);
  }
  return own;
}

Task::Task(std::shared_ptr<const CompiledModel> model,
           const DecoderSettings& settings, bool has_rival)
    : model_(std::move(model)),
      settings_(settings),
      decoder_(model_->MakeSearch(settings.lm_weight, settings.search),
               has_rival ? model_->MakePhoneSearch() : nullptr),
      endpointer_(model_->topology(), settings),
      verifier_(model_->calibration().verification, settings.strictness) {}

Hearing Task::HearingIn(const Voice& voice) const {
  return {model_->topology(), decoder_.scores(), decoder_.range(), voice};
}

EvidenceMeter Task::MeterIn(const Voice& voice) const {
  return {HearingIn(voice), model_->calibration()};
}

Utterance Task::PathTo(const Search& search, TraceId end) const {
  Utterance utterance{model_, range().first, WordsTo(search, end)};
  utterance.num_frames = range().size();
  if (model_->topology().is_ctc())
    utterance.spellings =
        SpelledWords(*model_, HearingIn({})).Of(utterance.words);
  return utterance;
}

Utterance Task::Heard() const {
  return PathTo(search(), search().Front().trace);
}

Utterance Task::Glance(const Voice& other, const Voice& voice) {
  const Calibration& calibration = model_->calibration();
  const Effort& fast = calibration.presets[static_cast<size_t>(Preset::kFast)];
  RangeDecoder quick(model_->MakeSearch(
      settings_.lm_weight,
      {fast.beam * calibration.sharpness() * calibration.beam_scale,
       fast.max_active, 0, size_t{fast.cache_megabytes} << 20}));
  const FrameRange range = decoder_.range();
  quick.Decode(decoder_.scores(), range, other,
               {std::max<size_t>(fast.outline_step, focus().outline_step)});
  decoder_.SkipTo(range.end, voice);
  return {model_, range.first,
          WordsTo(*quick.search(), quick.search()->Front().trace)};
}

bool Task::IsInPause() const {
  // In a blank, the best token may be within a word that could as well end.
  if (model_->topology().is_ctc() && model_->has_language_model())
    return endpointer_.IsPause(search());
  return endpointer_.IsEndpoint(search(), nullptr);
}

Utterance Task::Finish(const Voice& /*voice*/) {
  return UtteranceAt(search(), decoder_.search()->Finish().trace);
}

Utterance Task::UtteranceAt(const Search& finished, TraceId end) const {
  Utterance utterance = PathTo(finished, end);
  if (settings_.search.lattice_beam == 0 || utterance.words.empty())
    return utterance;
  const float beam = settings_.search.lattice_beam;
  const auto respell = [&](Lattice* lattice) {
    if (model_->topology().is_ctc())
      SpelledWords(*model_, HearingIn({})).Respell(beam, lattice);
  };
  Lattice& lattice = utterance.lattice.emplace(
      ExtractLattice(finished, end, model_->lexicon(), settings_.lm_weight,
                     beam, utterance.first_frame, respell));
  lattice.frame_seconds = model_->topology().clock.frame_seconds();
  lattice.language_model = model_->language_model_name;
  return utterance;
}

bool Task::IsSpeech(Utterance* utterance, const Voice& voice) const {
  const ScoreStream& scores = *decoder_.scores();
  utterance->speech_measures =
      MeterIn(voice).OfSpeech({model_->lexicon(), utterance->words});
  return verifier_.IsSpeech(
      utterance->speech_measures,
      scores.is_flushed()
          ? model_->topology().clock.SecondsAt(scores.num_frames())
          : HUGE_VAL);
}

std::vector<Utterance> Task::ResultsOf(Utterance utterance,
                                       const Voice& /*voice*/) {
  RateByLattice(&utterance);
  std::vector<Utterance> results;
  results.push_back(std::move(utterance));
  return results;
}

void Task::Explain(const Utterance& utterance, Rejection reason) const {
  if (!settings_.on_rejection) return;
  std::vector<std::string_view> words;
  std::string_view least_sure;
  double least = HUGE_VAL;
  for (size_t i = 0; i < utterance.words.size(); ++i) {
    words.push_back(utterance.TextOf(utterance.words[i]));
    if (i >= utterance.confidences.size() ||
        utterance.confidences[i] >= least ||
        model_->IsFree(utterance.words[i].label))
      continue;
    least = utterance.confidences[i];
    least_sure = words.back();
  }
  const std::string text = fmt::to_string(fmt::join(words, " "));
  settings_.on_rejection(
      reason == Rejection::kNoWords ? "no whole sentence fits the speech"
      : reason == Rejection::kNoSpeech
          ? fmt::format("'{}' sounds like noise, not speech", text)
          : fmt::format("'{}' fits best, but '{}' has a confidence of only "
                        "{:.3f}",
                        text, least_sure, least));
}

void Task::RateByLattice(Utterance* utterance) const {
  if (!settings_.rates_words || !utterance->lattice) return;
  const WordPosteriors posteriors = verifier_.Weigh(*utterance->lattice);
  const std::vector<std::vector<WordId>> aliases = AliasesIn(*utterance);
  utterance->confidences.resize(utterance->words.size(), 1);
  for (size_t i = 0; i < utterance->words.size(); ++i) {
    const Segment& word = utterance->words[i];
    std::vector<std::string_view> spellings = {utterance->TextOf(word)};
    for (const WordId alias : aliases[i])
      spellings.push_back(utterance->lattice->words[alias]);
    const double posterior = posteriors.Posterior(
        spellings, utterance->first_frame + word.start_frame,
        utterance->first_frame + word.end_frame);
    utterance->confidences[i] =
        std::min(utterance->confidences[i], verifier_.RatePosterior(posterior));
  }
}

}  // namespace lexivox
