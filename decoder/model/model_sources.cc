#include "decoder/model/model_sources.h"

#include <set>

#include "base/cache.h"
#include "base/file.h"
#include "base/float_bits.h"
#include "base/unicode.h"
#include "decoder/model/acoustic_loader.h"
#include "decoder/model/installed_files.h"
#include "graph/grammars/jsgf.h"
#include "graph/grammars/phone_loop.h"
#include "graph/grammars/phrase_lines.h"
#include "graph/grammars/phrases.h"
#include "graph/lexicon/rule_cache.h"
#include "graph/lm/ngram_model.h"
#include "graph/text/written_text.h"

namespace lexivox {
namespace {

// Looking across words any earlier costs more expansions than it saves tokens.
constexpr uint32_t kFirstCrossWordState = 2;
// A word that a user adds is wanted: it gets the probability of one in 30,000.
constexpr float kAddedWordCost = 10.3F;
// Of all the words that a language model lacks. Their labels cost more.
constexpr float kSpelledWordCost = 12;

// Some dictionaries are all in capitals, which then say nothing of a known
// word.
std::vector<std::string> WithMeantCapitals(const StringTable& added,
                                           const Dictionary& known) {
  bool has_small_letters = false;
  for (size_t i = 0; i < added.size(); ++i)
    has_small_letters |= HasSmallLetter(added[i]);
  std::vector<std::string> words;
  for (size_t i = 0; i < added.size(); ++i) {
    if (LowerCase(added[i]) != added[i] &&
        (has_small_letters || known.Find(added[i]).empty()))
      words.emplace_back(added[i]);
  }
  return words;
}

std::vector<std::string_view> PhonesOf(const AcousticModel& model) {
  std::vector<std::string_view> names;
  for (size_t i = 0; i < model.topology.phone_names.size(); ++i)
    names.push_back(model.topology.phone_names[i]);
  return names;
}

}  // namespace

ModelSources::ModelSources(const ModelOptions& options)
    : options_(options),
      place_(options.labels ? ModelPlace() : FindModel(options.acoustic_model)),
      folder_(place_.gmm_folder.empty() ? ModelFolder()
                                        : ModelFolder(place_.gmm_folder)),
      acoustic_(LoadAcoustic(options, place_, folder_)),
      dictionary_(options.dictionary.empty() ? folder_.dictionary()
                                             : options.dictionary),
      warn_(options.on_warning ? options.on_warning : IgnoreWarning),
      stamp_(CacheEntry("", AcousticFiles()).stamp()) {}

ModelSources::ModelSources(const ModelOptions& options,
                           std::shared_ptr<const AcousticModel> acoustic)
    : options_(options),
      acoustic_(std::move(acoustic)),
      dictionary_(options.dictionary),
      warn_(options.on_warning ? options.on_warning : IgnoreWarning) {}

std::shared_ptr<const ModelSources> ModelSources::FormerDefaultFor(
    uint64_t fingerprint) const {
  if (!options_.acoustic_model.empty() || options_.labels ||
      fingerprint == acoustic_->topology.fingerprint)
    return nullptr;
  ModelOptions options = options_;
  options.acoustic_model = DebianAcousticModel();
  const auto debian = std::make_shared<const ModelSources>(options);
  return fingerprint == debian->acoustic_->topology.fingerprint ? debian
                                                                : nullptr;
}

void ModelSources::HoldFiles(const GraphParts* own_graph) const {
  if (own_graph != nullptr)
    own_graph_.Get([&] { return std::make_shared<GraphParts>(*own_graph); });
  try {
    LoadDictionaries();
    if (has_guide()) Guide();
  } catch (const Error&) {
    // What needs them will try again, and say why it cannot.
  }
}

std::shared_ptr<const ModelSources> ModelSources::WithAcoustic(
    const GmmModel& acoustic) const {
  const auto other = std::make_shared<ModelSources>(*this);
  other->acoustic_ = std::make_shared<GmmModel>(acoustic);
  return other;
}

std::shared_ptr<const ModelSources> ModelSources::Guide() const {
  return guide_.Get([&] {
    const auto guide = std::make_shared<ModelSources>(*this);
    guide->place_.head_folder.clear();
    guide->acoustic_ = std::make_shared<GmmModel>(folder_.Load());
    if (PhonesOf(*guide->acoustic_) != PhonesOf(*acoustic_))
      Fail(
          "{}: has other phones than the GMM in {}; put the files of the GMM "
          "that it was trained on beside it",
          name(), folder_.path());
    guide->stamp_ = CacheEntry("", folder_.files()).stamp();
    guide->warn_ = IgnoreWarning;  // It would repeat those of this one.
    return guide;
  });
}

std::vector<std::string> ModelSources::AcousticFiles() const {
  return place_.is_neural() ? place_.HeadFiles() : folder_.files();
}

CacheEntry ModelSources::EntryFor(const std::string& kind,
                                  const std::vector<std::string>& paths,
                                  uint64_t salt) const {
  std::vector<std::string> all = AcousticFiles();
  all.insert(all.end(), paths.begin(), paths.end());
  const Topology& topology = acoustic_->topology;
  // Models with the same labels share their graphs.
  if (topology.is_ctc())
    return {fmt::format("{}-{:016x}", kind, topology.fingerprint), all,
            BitsOfFloat(acoustic_->calibration.insertion_costs.word) ^ salt};
  // The model's files may have changed since it was loaded.
  return {kind, all, topology.fingerprint ^ stamp_ ^ salt};
}

std::vector<std::string> ModelSources::DictionaryPaths() const {
  std::vector<std::string> paths = options_.added_dictionaries;
  if (has_main_dictionary())
    paths.insert(paths.begin(),
                 dictionary_.empty() ? DebianDictionary() : dictionary_);
  return paths;
}

Dictionary ModelSources::LoadDictionary(const std::string& path,
                                        const WarningHandler& warn) const {
  const auto read = [&](const WarningHandler& keep) {
    NamedBytes file = ReadDictionaryFile(path, keep);
    TextReader reader(std::move(file.bytes), file.name);
    return Dictionary(&reader, PhoneFinder(acoustic_->topology.phone_names),
                      keep);
  };
  return EntryFor("dictionary", {path}).LoadOrBuild(read, warn);
}

std::shared_ptr<const ModelSources::Dictionaries>
ModelSources::LoadDictionaries() const {
  return dictionaries_->Get([&] {
    const auto read = std::make_shared<Dictionaries>();
    const auto keep = [&](const std::string& message) {
      read->warnings.push_back(message);
    };
    std::vector<std::string> paths = DictionaryPaths();
    if (!has_main_dictionary()) read->all.emplace_back();
    for (const std::string& path : paths)
      read->all.push_back(LoadDictionary(path, keep));
    if (!folder_.variants().empty())
      read->variants =
          LoadDictionary(paths.emplace_back(folder_.variants()), keep);
    if (has_main_dictionary())
      read->rules = CachedRules(paths[0], read->all[0],
                                PhoneFinder(acoustic_->topology.phone_names));
    read->stamp = CacheEntry("", paths).stamp();
    return read;
  });
}

Pronouncer ModelSources::LoadPronouncer(const WarningHandler& warn,
                                        bool learns_rules) const {
  const std::shared_ptr<const Dictionaries> read = LoadDictionaries();
  for (const std::string& message : read->warnings) warn(message);
  const PhoneFinder phones(acoustic_->topology.phone_names);
  if (acoustic_->topology.is_ctc())
    return {read->all, phones, Speller(acoustic_->topology.labels)};
  Pronouncer pronouncer(read->all, phones,
                        learns_rules ? read->rules : nullptr);
  pronouncer.WeighVariants(read->variants,
                           acoustic_->calibration.pronunciation_weight);
  return pronouncer;
}

Language ModelSources::Pronounce(const WordAcceptor& acceptor,
                                 const std::string& name,
                                 const WarningHandler& warn) const {
  // That the default model needs guesses is nothing for the user to mend.
  Vocabulary expected = WordsFromDefaultModel(acceptor.words);
  // Learning would make the default model's first start half as long again, and
  // another language's rules would hide that it is English.
  const Pronouncer pronouncer = LoadPronouncer(
      warn, /*learns_rules=*/!dictionary_.empty() && expected.size() == 1);
  if (!dictionary_.empty()) expected = Vocabulary();
  return {
      BuildLexicon(acceptor.words, pronouncer.PronounceAll(
                                       acceptor.words, name,
                                       /*may_leave_out=*/true, warn, expected)),
      acceptor.acceptor};
}

Language ModelSources::ReadGrammar(const ModelOptions& options,
                                   const WarningHandler& warn) const {
  const bool is_file = !options.grammar_text;
  const std::string name = is_file ? InputName(options.grammar) : "the grammar";
  std::shared_ptr<const SlotParser> slots;
  const auto [words, acceptor] = ParseGrammarFile(
      is_file ? ReadWholeFile(options.grammar, warn) : *options.grammar_text,
      name, &slots);
  const Pronouncer pronouncer = LoadQuickPronouncer(warn);
  std::vector<std::vector<Pronunciation>> pronunciations =
      pronouncer.PronounceAll(words, name, /*may_leave_out=*/!is_file, warn);
  for (WordId id = 1; id < words.size(); ++id) {
    const std::string word(words[id]);
    const std::vector<WrittenWord> alone = {
        {word, WithPlainApostrophes(LowerCase(word)), 0, word.size()}};
    if (!IsMarker(word)) pronouncer.AddReadings(alone, 0, &pronunciations[id]);
  }
  return {BuildLexicon(words, pronunciations), acceptor, std::move(slots)};
}

Language ModelSources::PronouncePhrases(const std::vector<std::string>& phrases,
                                        PhraseUse use, const std::string& name,
                                        const WarningHandler& warn) const {
  const auto make_acceptor = use == PhraseUse::kSentences ? AcceptorOfPhrases
                             : use == PhraseUse::kKeywords
                                 ? AcceptorOfKeywords
                                 : AcceptorOfVocabulary;
  const Pronouncer pronouncer = LoadQuickPronouncer(warn);
  const WordSplitter split = pronouncer.splitter();
  const WordAcceptor acceptor = make_acceptor(phrases, name, split);
  std::vector<std::vector<Pronunciation>> pronunciations =
      acceptor.words.size() == 2 && acceptor.words[1] == kUnknownWord
          ? std::vector<std::vector<Pronunciation>>(2)
          : pronouncer.PronounceAll(
                acceptor.words, name,
                /*may_leave_out=*/use == PhraseUse::kVocabulary, warn);
  const Vocabulary ids(acceptor.words);
  if (use != PhraseUse::kSentences)
    pronunciations[ids.Find(kUnknownWord)] = SinglePhones(acoustic_->topology);
  for (const std::string& phrase : phrases) {
    if (phrase == kUnknownWord && use == PhraseUse::kVocabulary) continue;
    const std::vector<WrittenWord> words = split(phrase);
    for (size_t i = 0; i < words.size(); ++i)
      pronouncer.AddReadings(words, i,
                             &pronunciations[ids.Find(words[i].word)]);
  }
  return {BuildLexicon(acceptor.words, pronunciations), acceptor.acceptor};
}

LanguageModelSource ModelSources::LanguageModelOf(
    const ModelOptions& options) const {
  return LanguageModelSource(options.language_model.empty()
                                 ? folder_.language_model()
                                 : options.language_model);
}

NgramModel ModelSources::ReadLanguageModel(const LanguageModelSource& source,
                                           const WarningHandler& warn) const {
  NgramModel model = source.Read(warn, [this] { CheckInterrupt(); });
  CheckInterrupt();
  for (size_t i = 1; i <= options_.added_dictionaries.size(); ++i) {
    const std::shared_ptr<const Dictionaries> read = LoadDictionaries();
    const StringTable& added = read->all[i].spellings();
    model.AddWords(added, kAddedWordCost);
    // It has many terms as rarities, which the user knows to be none.
    if (source.is_default()) model.FavorWords(added, kAddedWordCost);
    model.Respell(WithMeantCapitals(added, read->all[0]));
  }
  if (acoustic_->topology.is_ctc())
    model.AddWords(StringTable({kSpelledWord}), kSpelledWordCost);
  return model;
}

Language ModelSources::ReadLanguage(const ModelOptions& options,
                                    const WarningHandler& warn) const {
  if (!options.grammar.empty() || options.grammar_text)
    return ReadGrammar(options, warn);
  const auto pronounce_list = [&](std::vector<std::string> list, PhraseUse use,
                                  const std::string& name) {
    for (std::string& phrase : list) phrase = DecodeText(phrase, name);
    list = use == PhraseUse::kVocabulary ? CutAtUnknownWords(list)
                                         : PlainPhrases(list, name, warn);
    return PronouncePhrases(list, use, name, warn);
  };
  if (!options.phrases.empty())
    return pronounce_list(ReadEveryLine(options.phrases, warn),
                          PhraseUse::kSentences, InputName(options.phrases));
  if (!options.keywords.empty())
    return pronounce_list(ReadEveryLine(options.keywords, warn),
                          PhraseUse::kKeywords, InputName(options.keywords));
  if (options.phrase_list)
    return pronounce_list(*options.phrase_list, PhraseUse::kSentences,
                          "the phrases");
  if (options.keyword_list)
    return pronounce_list(*options.keyword_list, PhraseUse::kKeywords,
                          "the keywords");
  if (options.vocabulary)
    return pronounce_list(*options.vocabulary, PhraseUse::kVocabulary,
                          "the vocabulary");
  const LanguageModelSource source = LanguageModelOf(options);
  const WordAcceptor acceptor = ReadLanguageModel(source, warn).ToAcceptor();
  CheckInterrupt();
  Language language = Pronounce(acceptor, source.title(), warn);
  CheckInterrupt();
  return language;
}

GraphParts ModelSources::CompileGraph(const Language& language,
                                      InsertionCosts costs,
                                      const GraphParts* host) const {
  LexiconGraphOptions options{costs, kFirstCrossWordState};
  if (host != nullptr) options.host_junctions = host->lexicon_graph.junctions;
  return BuildGraphParts(acoustic_->topology, language.lexicon,
                         language.acceptor, options);
}

bool ModelSources::NamesNoLanguageModel(const ModelOptions& options) const {
  return acoustic_->topology.is_ctc() && options.language_model == "none" &&
         !IsRegularFile(options.language_model);
}

GraphParts ModelSources::LoadGraph(const ModelOptions& options) const {
  const Topology& topology = acoustic_->topology;
  if (NamesNoLanguageModel(options) ||
      (topology.is_ctc() && options.language_model.empty() &&
       !topology.labels->is_english()))
    return BuildPhoneLoop(acoustic_->topology, {}, kSpelledWord);
  const auto compile = [&](const WarningHandler& warn) {
    return CompileGraph(ReadLanguage(options, warn),
                        acoustic_->calibration.insertion_costs);
  };
  std::vector<std::string> sources = DictionaryPaths();
  if (!folder_.variants().empty()) sources.push_back(folder_.variants());
  const LanguageModelSource source = LanguageModelOf(options);
  sources.insert(sources.end(), source.files().begin(), source.files().end());
  // That labels cannot spell a few of the default's words is nothing to mend.
  const bool is_quiet = acoustic_->topology.is_ctc() && source.is_default();
  return EntryFor("graph", sources, LoadDictionaries()->stamp)
      .LoadOrBuild(compile, is_quiet ? IgnoreWarning : warn_);
}

GraphParts ModelSources::FreeSpeechGraph(
    const std::string& language_model) const {
  const auto load = [&](const std::string& path) {
    ModelOptions named;
    named.language_model = path;
    return std::make_shared<GraphParts>(LoadGraph(named));
  };
  if (!language_model.empty()) return *load(language_model);
  return *own_graph_.Get([&] { return load(options_.language_model); });
}

GraphParts ModelSources::LoadPhoneLoop() const {
  return EntryFor("phones", {}).LoadOrBuild([&] {
    return BuildPhoneLoop(acoustic_->topology,
                          acoustic_->calibration.insertion_costs);
  });
}

}  // namespace lexivox
