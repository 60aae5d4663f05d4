#include "decoder/alignment/text_search.h"

#include <set>
#include <utility>

#include "base/text_reader.h"
#include "decoder/alignment/text_grammars.h"
#include "graph/grammars/phone_loop.h"

namespace lexivox {
namespace {

// What this narrow search gets wrong is forced later.
constexpr SearchOptions kListeningSearch = {70, 150};
constexpr size_t kListeningOutlineStep = 4;
constexpr SearchOptions kRelisteningSearch = {100, 600};
// Wide enough to carry a skip or a stray until the audio bears it out.
constexpr SearchOptions kForcingSearch = {190, 400};
constexpr float kDensityBeam = 2.5F;

// A few words that cannot be pronounced cost only themselves.
void CheckLanguage(const Transcript& transcript, const std::string& text_name) {
  constexpr size_t kMostUnknownInAnyText = 3;
  std::set<std::string> unknown;
  size_t num_unknown = 0;
  for (size_t token = 0; token < transcript.num_tokens(); ++token) {
    if (!transcript.IsUnknown(token)) continue;
    unknown.insert(transcript.script().words[token].word);
    ++num_unknown;
  }
  if (unknown.size() > kMostUnknownInAnyText &&
      4 * num_unknown > 3 * transcript.num_tokens())
    Fail(
        "{}: the dictionary lacks most of its words, so use a model of its "
        "language, or --add-dict: {}",
        text_name, ListSome({unknown.begin(), unknown.end()}));
}

GraphParts CompileLexicon(const ModelSources& sources,
                          const Transcript& transcript,
                          const std::string& text_name) {
  CheckLanguage(transcript, text_name);
  const AcousticModel& model = sources.acoustic();
  const StringTable words = transcript.words().ToTable();
  std::vector<std::vector<Pronunciation>> pronunciations =
      transcript.pronunciations();
  pronunciations[Transcript::kOtherSpeech] = SinglePhones(model.topology);
  for (size_t token = 0; token < transcript.num_tokens(); ++token) {
    if (transcript.IsUnknown(token))
      pronunciations[Transcript::kUnknownSpeech] =
          pronunciations[Transcript::kOtherSpeech];
  }
  InsertionCosts costs = model.calibration.insertion_costs;
  costs.noise += model.calibration.alignment.noise;
  Acceptor::Builder nothing;
  nothing.AddState();
  return sources.CompileGraph(
      {BuildLexicon(words, pronunciations), nothing.Build(0)}, costs);
}

}  // namespace

TextSearch::TextSearch(std::shared_ptr<const ModelSources> sources,
                       Transcript transcript, const std::string& text_name)
    : sources_(std::move(sources)),
      transcript_(std::move(transcript)),
      graph_(CompileLexicon(*sources_, transcript_, text_name)) {}

DecoderSettings TextSearch::SettingsOf(Pass pass) const {
  const AcousticModel& model = sources_->acoustic();
  const bool adapts = pass == Pass::kListening;
  const SearchOptions search = adapts                   ? kListeningSearch
                               : pass == Pass::kForcing ? kForcingSearch
                                                        : kRelisteningSearch;
  RecognizerOptions options;
  options.preset = Preset::kFast;
  const Calibration& calibration = model.calibration;
  options.beam = search.beam * calibration.lm_weight / kNominalLmWeight *
                 calibration.alignment.beam_scale;
  options.max_active = search.max_active;
  options.lm_weight = calibration.lm_weight * calibration.alignment.weight;
  options.adapt = adapts;
  DecoderSettings settings = ResolveSettings(options, model);
  if (adapts) settings.effort.outline_step = kListeningOutlineStep;
  settings.strictness.drops_noise = false;
  settings.effort.density_beam = kDensityBeam;
  return settings;
}

std::shared_ptr<const CompiledModel> TextSearch::ModelOf(
    const Acceptor& acceptor) const {
  GraphParts graph = graph_;
  graph.SetAcceptor(acceptor);
  return std::make_shared<CompiledModel>(sources_, std::move(graph));
}

std::shared_ptr<const CompiledModel> TextSearch::ListeningModel(
    TokenRange range) const {
  return ModelOf(
      ListeningGrammar(transcript_, ExpectedWords(transcript_, range).words));
}

std::vector<WordId> TextSearch::WordIdsOf(Span<Segment> words) const {
  std::vector<WordId> ids;
  for (const Segment& word : words)
    ids.push_back(graph_.lexicon.word_of[word.label]);
  return ids;
}

}  // namespace lexivox
