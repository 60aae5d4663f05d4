#include "decoder/model/compiled_model.h"

#include <utility>

#include "decoder/search/beam_search.h"
#include "graph/lazy/spliced_graph.h"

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

}  // namespace

CompiledModel::CompiledModel(std::shared_ptr<const ModelSources> model_sources,
                             const ModelOptions& options)
    : sources(std::move(model_sources)), recompile([options](auto other) {
        return CompiledModel(std::move(other), options);
      }) {
  int num_languages = 0;
  for (const std::string* path :
       {&options.language_model, &options.grammar, &options.phrases,
        &options.keywords, &options.graph})
    num_languages += path->empty() ? 0 : 1;
  for (const auto* list :
       {&options.phrase_list, &options.keyword_list, &options.vocabulary})
    num_languages += *list ? 1 : 0;
  if (num_languages > 1)
    Fail(
        "give just one of a language model, a grammar, phrases, keywords, a "
        "vocabulary and a graph");
  const bool names_keywords = !options.keywords.empty() || options.keyword_list;
  if (NamesGrammar(options) || names_keywords) {
    Compile(sources->ReadLanguage(options, sources->warn()), names_keywords);
  } else if (options.vocabulary) {
    language_ = sources->ReadLanguage(options, sources->warn());
    graph = sources->CompileGraph(*language_,
                                  calibration().insertion_costs.ForGrammar());
  } else if (options.graph.empty()) {
    graph = sources->LoadGraph(options);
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
  return !phone_loop && !language_;
}

void CompiledModel::Compile(const Language& language, bool is_of_keywords) {
  const InsertionCosts& costs = calibration().insertion_costs;
  graph = sources->CompileGraph(language,
                                is_of_keywords ? costs : costs.ForGrammar());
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
    } catch (const Error& error) {
      sources->warn()(
          fmt::format("partial results will come late: {}", error.what()));
    }
    if (!language_)
      return std::make_shared<CompiledModel>(gmm, gmm->LoadPhoneLoop());
    auto guide = std::make_shared<CompiledModel>(gmm, GraphParts());
    guide->Compile(*language_, spots_keywords);
    // A vocabulary rejects nothing.
    if (!phone_loop) guide->phone_loop.reset();
    return guide;
  });
}

std::unique_ptr<Search> CompiledModel::MakeSearch(
    float lm_weight, const SearchOptions& options) const {
  if (hotwords)
    return std::make_unique<BeamSearch<SplicedGraph>>(
        SplicedGraph(graph, hotwords->guest(), topology().silence, lm_weight,
                     CompositionFor(options)),
        options);
  if (!static_graph) return MakeLazySearch(graph, lm_weight, options);
  return std::make_unique<BeamSearch<StaticGraph>>(
      StaticGraph(*static_graph, lm_weight), options);
}

std::unique_ptr<Search> CompiledModel::MakePhoneSearch() const {
  constexpr SearchOptions kPhoneSearch = {50, 400};
  return MakeLazySearch(*phone_loop, 0, kPhoneSearch);
}

}  // namespace lexivox
