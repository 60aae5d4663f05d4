#include "decoder/stream/grammar_task.h"

#include "decoder/commands/aliases.h"

namespace lexivox {
namespace {

// A grammar has few paths, and the only one that can end may be far behind.
DecoderSettings Widened(DecoderSettings settings) {
  settings.search.beam *= 2;
  return settings;
}

}  // namespace

GrammarTask::GrammarTask(std::shared_ptr<const CompiledModel> model,
                         const DecoderSettings& settings)
    : Task(std::move(model), Widened(settings),
           /*has_rival=*/settings.strictness.rejects || settings.rates_words) {}

// A second try finds a grammar's words in mere noise.
Utterance GrammarTask::Glance(const Voice& other, const Voice& voice) {
  return verifier().CanTellNoise() ? Task::Glance(other, voice) : Utterance();
}

bool GrammarTask::IsInPause() const {
  // The fallback needs the whole of other speech.
  if (settings().falls_back && HearsOtherSpeech()) return false;
  return endpointer().IsEndpoint(
      search(), settings().strictness.rejects ? rival() : nullptr);
}

bool GrammarTask::HearsOtherSpeech() const {
  return settings().strictness.rejects &&
         endpointer().TrailingSilence(*rival()) < settings().margin_frames;
}

Utterance GrammarTask::Finish(const Voice& voice) {
  constexpr uint32_t kMostTokens = 100000;
  const SearchEnd end = decoder().search()->Finish();
  std::optional<SearchEnd> rival_end;
  if (rival() != nullptr) rival_end = decoder().rival()->Finish();
  if (end.is_final || settings().strictness.rejects)
    return Rated(search(), end, rival_end, voice);
  // The user wants a sentence whatever was said, and the beam has lost them
  // all.
  RangeDecoder unlimited(model().MakeSearch(
      settings().lm_weight,
      {kInfiniteCost, kMostTokens, settings().search.lattice_beam}));
  unlimited.Decode(decoder().scores(), range(), voice, focus());
  return Rated(*unlimited.search(), unlimited.search()->Finish(), rival_end,
               voice);
}

Utterance GrammarTask::Rated(const Search& finished, const SearchEnd& end,
                             const std::optional<SearchEnd>& rival_end,
                             const Voice& voice) const {
  if (!end.is_final) return {};
  Utterance utterance = UtteranceAt(finished, end.trace);
  if (!rival_end) return utterance;
  SentenceMeasures sentence;
  sentence.loss =
      end.cost - rival_end->cost -
      settings().lm_weight * finished.traceback()[end.trace].lm_cost;
  for (const Segment& word : utterance.words)
    sentence.num_word_frames += word.num_frames();
  const std::vector<Segment> phones = WordsTo(*rival(), rival_end->trace);
  const EvidenceMeter meter = MeterIn(voice);
  utterance.word_measures =
      meter.OfEachWord({model().lexicon(), utterance.words},
                       {model().phone_loop->lexicon, phones});
  for (const WordMeasures& word : utterance.word_measures)
    utterance.confidences.push_back(verifier().RateWord(sentence, word));
  return utterance;
}

std::vector<Utterance> GrammarTask::ResultsOf(Utterance utterance,
                                              const Voice& voice) {
  std::vector<Utterance> results = Task::ResultsOf(std::move(utterance), voice);
  if (verifier().AcceptsRivalledSentence(results[0].CommandConfidences()))
    return results;
  NoteRejection(results[0], Rejection::kDoubt);
  return {};
}

void GrammarTask::NoteRejection(const Utterance& utterance,
                                Rejection reason) const {
  constexpr size_t kLeastPhonesOfSpeech = 3;
  if (reason != Rejection::kNoWords ||
      (rival() != nullptr && WordsTo(*rival(), rival()->Front().trace).size() >=
                                 kLeastPhonesOfSpeech))
    Explain(utterance, reason);
}

std::vector<std::vector<WordId>> GrammarTask::AliasesIn(
    const Utterance& utterance) const {
  return FindAliases({model().lexicon(), utterance.words}, *utterance.lattice);
}

}  // namespace lexivox
