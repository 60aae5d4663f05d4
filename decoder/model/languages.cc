#include "base/file.h"
#include "base/unicode.h"
#include "decoder/model/model_sources.h"
#include "graph/grammars/jsgf.h"
#include "graph/grammars/phone_loop.h"
#include "graph/grammars/phrase_lines.h"
#include "graph/grammars/phrases.h"

namespace lexivox {
namespace {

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

}  // namespace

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

}  // namespace lexivox
