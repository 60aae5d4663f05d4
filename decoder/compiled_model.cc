#include "decoder/compiled_model.h"

#include <utility>

#include "acoustic/model_folder.h"
#include "base/cache.h"
#include "decoder/installed_files.h"
#include "decoder/search/beam_search.h"
#include "graph/lazy_graph.h"
#include "graph/lm/ngram_model.h"

namespace lexivox {
namespace {

// Looking across words any earlier costs more expansions than it saves tokens.
constexpr uint32_t kNgramCrossWordState = 2;

Lexicon Pronounce(const StringTable& words, const AcousticModel& acoustic,
                  const std::string& dictionary_path,
                  const WarningHandler& warn) {
  Dictionary dictionary;
  TextReader reader = TextReader::Open(dictionary_path);
  dictionary.Read(&reader, PhoneFinder(acoustic.phone_names), warn);
  std::vector<std::vector<Pronunciation>> pronunciations(words.size());
  std::vector<std::string> missing;
  for (WordId word = 1; word < words.size(); ++word) {
    if (words[word] == kSentenceStart || words[word] == kSentenceEnd ||
        words[word] == kUnknownWord)
      continue;
    pronunciations[word] = dictionary.Find(words[word]);
    if (pronunciations[word].empty()) missing.emplace_back(words[word]);
  }
  Lexicon lexicon = BuildLexicon(words, pronunciations);
  if (lexicon.end_label() == 1)
    Fail(
        "{}: has none of the language model's words; use a dictionary for its "
        "language",
        dictionary_path);
  if (!missing.empty())
    warn(fmt::format("{}: lacks these words, which cannot be recognized: {}",
                     dictionary_path, ListSome(missing)));
  return lexicon;
}

}  // namespace

CompiledModel CompileModel(const ModelOptions& options) {
  const ModelFolder folder(AcousticModelOrDefault(options.acoustic_model));
  const std::string dictionary = DictionaryOrDefault(options.dictionary);
  const std::string language_model =
      LanguageModelOrDefault(options.language_model);
  const AcousticModel acoustic = folder.Load();
  std::vector<std::string> sources = folder.files();
  sources.insert(sources.end(), {dictionary, language_model});
  const auto build = [&](const WarningHandler& warn) {
    const WordGrammar grammar =
        ReadNgramModel(language_model, warn).ToGrammar();
    return BuildGraphParts(acoustic,
                           Pronounce(grammar.words, acoustic, dictionary, warn),
                           grammar.grammar, {{}, kNgramCrossWordState});
  };
  return {acoustic,
          CacheEntry("graph", sources)
              .LoadOrBuild(build, options.on_warning ? options.on_warning
                                                     : IgnoreWarning)};
}

std::unique_ptr<Search> MakeSearch(const CompiledModel& model, float lm_weight,
                                   const SearchOptions& options) {
  return std::make_unique<BeamSearch<LazyGraph>>(
      LazyGraph(model.graph, lm_weight), options);
}

}  // namespace lexivox
