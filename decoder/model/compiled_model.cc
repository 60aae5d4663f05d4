#include "decoder/model/compiled_model.h"

#include <utility>

#include "base/file.h"
#include "decoder/search/beam_search.h"

namespace lexivox {
namespace {

CompositionOptions CompositionFor(const SearchOptions& options) {
  CompositionOptions composition;
  composition.cache_bytes = options.cache_bytes / 2;
  return composition;
}

std::unique_ptr<Search> MakeLazySearch(const GraphParts& graph, float lm_weight,
                                       const SearchOptions& options) {
  return std::make_unique<BeamSearch<LazyGraph>>(
      LazyGraph(graph, lm_weight, CompositionFor(options)), options);
}

// A language model beside a grammar is that of its <ANY>.
void CheckOneLanguage(const ModelOptions& options, bool has_language_model) {
  int count = options.grammar_text ? 1 : 0;
  count += options.grammar.empty() ? 0 : 1;
  if (count == 0 && has_language_model) ++count;
  for (const std::string* path :
       {&options.phrases, &options.keywords, &options.graph})
    count += path->empty() ? 0 : 1;
  for (const auto* list :
       {&options.phrase_list, &options.keyword_list, &options.vocabulary})
    count += *list ? 1 : 0;
  if (count > 1)
    Fail(
        "give just one of a language model, a grammar, phrases, keywords, a "
        "vocabulary and a graph");
}

}  // namespace

CompiledModel::CompiledModel(std::shared_ptr<const ModelSources> model_sources,
                             const ModelOptions& options)
    : sources(std::move(model_sources)), recompile([options](auto other) {
        return CompiledModel(std::move(other), options);
      }) {
  const bool has_lm = !options.language_model.empty() &&
                      !sources->NamesNoLanguageModel(options);
  CheckOneLanguage(options, has_lm);
  const bool names_keywords = !options.keywords.empty() || options.keyword_list;
  if (NamesGrammar(options) || names_keywords) {
    free_language_model_ = options.language_model;
    Compile(sources->ReadLanguage(options, sources->warn()), names_keywords);
    if (!free_speech && has_lm)
      Fail(
          "{}: has no <ANY> for a language model to fill; give just one of "
          "the two",
          options.grammar_text ? "the grammar" : InputName(options.grammar));
  } else if (options.vocabulary) {
    language_ = sources->ReadLanguage(options, sources->warn());
    for (const std::string& phrase : *options.vocabulary)
      joins_unknown_words |= phrase.find(kVosksUnknownWord) < phrase.size();
    graph = sources->CompileGraph(*language_,
                                  calibration().insertion_costs.ForGrammar());
  } else if (options.graph.empty()) {
    graph = sources->LoadGraph(options);
    // A spelled word's cost is not that model's.
    if (!topology().is_ctc())
      language_model_name = sources->LanguageModelOf(options).name();
  } else {
    static_graph = StaticGraphFile::Open(options.graph);
    if (auto former =
            sources->FormerDefaultFor(static_graph->origin.model_fingerprint))
      sources = std::move(former);
    static_graph->CheckModel(topology(), sources->name());
    if (static_graph->origin.kind == kGrammarGraph)
      phone_loop = sources->LoadPhoneLoop();
  }
}

// Its lattices name no language model, as their costs are not that one's.
CompiledModel::CompiledModel(std::shared_ptr<const CompiledModel> host,
                             const std::vector<Term>& terms)
    : sources(host->sources),
      graph(host->graph),
      hotwords(std::in_place, terms, graph, acoustic()),
      host_(std::move(host)) {}

bool CompiledModel::TakesHotwords() const {
  if (static_graph && !phone_loop)
    Fail(
        "a static graph cannot take hotwords; decode with its language model "
        "in its place");
  return has_language_model();
}

void CompiledModel::Compile(const Language& language, bool is_of_keywords) {
  const InsertionCosts& costs = calibration().insertion_costs;
  std::vector<Wildcard> wildcards =
      FindWildcards(language.lexicon.words, language.acceptor);
  if (!wildcards.empty()) {
    const GraphParts host = sources->FreeSpeechGraph(free_language_model_);
    free_speech = {host, std::move(wildcards),
                   JoinLexicons(host.lexicon, language.lexicon)};
  }
  graph = sources->CompileGraph(language,
                                is_of_keywords ? costs : costs.ForGrammar(),
                                free_speech ? &free_speech->graph : nullptr);
  phone_loop = sources->LoadPhoneLoop();
  if (sources->has_guide()) language_ = language;
  slots = language.slots;
  spots_keywords = is_of_keywords;
}

std::shared_ptr<const CompiledModel> CompiledModel::Guide() const {
  if (host_) return host_->Guide();
  return guide_.Get([&] {
    const std::shared_ptr<const ModelSources> gmm = sources->Guide();
    try {
      if (!language_model_name.empty())
        return std::make_shared<CompiledModel>(recompile(gmm));
      if (language_) {
        auto guide = std::make_shared<CompiledModel>(gmm, GraphParts());
        guide->joins_unknown_words = joins_unknown_words;
        guide->free_language_model_ = free_language_model_;
        guide->Compile(*language_, spots_keywords);
        // A vocabulary rejects nothing.
        if (!phone_loop) guide->phone_loop.reset();
        return guide;
      }
    } catch (const Error& error) {
      sources->warn()(
          fmt::format("partial results will come late: {}", error.what()));
    }
    return std::make_shared<CompiledModel>(gmm, gmm->LoadPhoneLoop());
  });
}

std::shared_ptr<const CompiledModel> CompiledModel::Fallback() const {
  return std::make_shared<CompiledModel>(
      sources, free_speech ? free_speech->graph : sources->FreeSpeechGraph(""));
}

std::unique_ptr<Search> CompiledModel::MakeSearch(
    float lm_weight, const SearchOptions& options) const {
  const auto splice = [&](const GraphParts& host, const GraphParts& guest,
                          Span<Wildcard> wildcards) {
    return std::make_unique<BeamSearch<SplicedGraph>>(
        SplicedGraph(host, guest, wildcards, topology().silence, lm_weight,
                     CompositionFor(options)),
        options);
  };
  if (hotwords) return splice(graph, hotwords->guest(), {});
  if (free_speech)
    return splice(free_speech->graph, graph, free_speech->wildcards);
  if (!static_graph) return MakeLazySearch(graph, lm_weight, options);
  return std::make_unique<BeamSearch<StaticGraph>>(
      StaticGraph(*static_graph, lm_weight), options);
}

std::unique_ptr<Search> CompiledModel::MakePhoneSearch() const {
  constexpr SearchOptions kPhoneSearch = {50, 400};
  return MakeLazySearch(*phone_loop, 0, kPhoneSearch);
}

}  // namespace lexivox
