#ifndef LEXIVOX_DECODER_MODEL_MODEL_SOURCES_H_
#define LEXIVOX_DECODER_MODEL_MODEL_SOURCES_H_

#include <string>
#include <utility>
#include <vector>

#include "acoustic/gmm/model_folder.h"
#include "base/cache.h"
#include "base/made_once.h"
#include "decoder/model/language_model_source.h"
#include "decoder/model/model_place.h"
#include "graph/grammars/slot_parser.h"
#include "graph/lazy/graph_parts.h"
#include "graph/lexicon/pronouncer.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// What a list of phrases stands for.
enum class PhraseUse { kSentences, kKeywords, kVocabulary };

// What may be said, and how it is pronounced.
struct Language {
  Lexicon lexicon;
  Acceptor acceptor;  // Over the lexicon's words.
  std::shared_ptr<const SlotParser> slots = nullptr;  // If it has tags.
};

// The acoustic model and the dictionaries that some options name, and what can
// be compiled with them. Slow results come from the cache.
class ModelSources {
 public:
  explicit ModelSources(const ModelOptions& options);
  // For a model that comes from no folder.
  ModelSources(const ModelOptions& options,
               std::shared_ptr<const AcousticModel> acoustic);

  // Graphs and profiles that were stored when Debian's model was the default
  // must go on working. So where the options named no model and `fingerprint`
  // is that of Debian's, this gives the same dictionaries with that model, and
  // otherwise null.
  std::shared_ptr<const ModelSources> FormerDefaultFor(
      uint64_t fingerprint) const;

  // Reads now what other languages will need, so that the files may then move
  // or change. `own_graph` is that of the options' language model, or null.
  void HoldFiles(const GraphParts* own_graph) const;

  // The same with other Gaussians. Only what needs no cache should be asked of
  // it, as it would replace the entries.
  std::shared_ptr<const ModelSources> WithAcoustic(
      const GmmModel& acoustic) const;

  // A neural model has a guide: the same dictionaries with its GMM.
  bool has_guide() const { return place_.is_neural(); }
  std::shared_ptr<const ModelSources> Guide() const;

  // What messages and stored graphs call the acoustic model.
  const std::string& name() const {
    if (options_.labels) return acoustic_->topology.labels->source();
    return folder_.path().empty() || place_.is_neural()
               ? options_.acoustic_model
               : folder_.path();
  }
  // The GMM's.
  const ModelFolder& folder() const { return folder_; }
  const AcousticModel& acoustic() const { return *acoustic_; }
  // Empty for the default one.
  const std::string& dictionary() const { return dictionary_; }
  const WarningHandler& warn() const { return warn_; }
  void CheckInterrupt() const {
    if (options_.check_interrupt) options_.check_interrupt();
  }
  // Unless it `learns_rules`, only flite's guess at missing words.
  Pronouncer LoadPronouncer(const WarningHandler& warn,
                            bool learns_rules = true) const;

  // For lists that someone waits for. Learning the default dictionary's rules
  // takes seconds, and gains little on flite's.
  Pronouncer LoadQuickPronouncer(const WarningHandler& warn) const {
    return LoadPronouncer(warn, /*learns_rules=*/!dictionary_.empty());
  }

  // Whether a CTC model is told to do without.
  bool NamesNoLanguageModel(const ModelOptions& options) const;
  // These five, which read what may be said, are in languages.cc.
  LanguageModelSource LanguageModelOf(const ModelOptions& options) const;
  // With the words of the added dictionaries.
  NgramModel ReadLanguageModel(const LanguageModelSource& source,
                               const WarningHandler& warn) const;
  // `options` name anything but a static graph.
  Language ReadLanguage(const ModelOptions& options,
                        const WarningHandler& warn) const;
  // For a language model.
  Language Pronounce(const WordAcceptor& acceptor, const std::string& name,
                     const WarningHandler& warn) const;
  Language PronouncePhrases(const std::vector<std::string>& phrases,
                            PhraseUse use, const std::string& name,
                            const WarningHandler& warn) const;
  // With a `host`, to be spliced into that.
  GraphParts CompileGraph(const Language& language, InsertionCosts costs,
                          const GraphParts* host = nullptr) const;
  // For options that name a language model, or nothing.
  GraphParts LoadGraph(const ModelOptions& options) const;
  // That of a language model's file, or if empty of the sources' own.
  GraphParts FreeSpeechGraph(const std::string& language_model) const;
  GraphParts LoadPhoneLoop() const;

 private:
  struct Dictionaries {
    std::vector<Dictionary> all;  // The main one, and then the added ones.
    Dictionary variants;
    std::vector<std::string> warnings;
    Pronouncer::RuleSource rules;
    uint64_t stamp = 0;  // Of the files as they were read.
  };

  bool has_main_dictionary() const {
    return !dictionary_.empty() || !acoustic_->topology.is_ctc();
  }
  // They are read once.
  std::shared_ptr<const Dictionaries> LoadDictionaries() const;
  Language ReadGrammar(const ModelOptions& options,
                       const WarningHandler& warn) const;
  Dictionary LoadDictionary(const std::string& path,
                            const WarningHandler& warn) const;
  std::vector<std::string> DictionaryPaths() const;
  // For something made of the acoustic model and these files.
  CacheEntry EntryFor(const std::string& kind,
                      const std::vector<std::string>& paths,
                      uint64_t salt = 0) const;
  std::vector<std::string> AcousticFiles() const;

  ModelOptions options_;
  ModelPlace place_;
  ModelFolder folder_;
  std::shared_ptr<const AcousticModel> acoustic_;
  std::string dictionary_;
  WarningHandler warn_;
  uint64_t stamp_ = 0;  // Of the acoustic model's files as they were read.
  // Copies have the same phones, and share them.
  std::shared_ptr<MadeOnce<Dictionaries>> dictionaries_ =
      std::make_shared<MadeOnce<Dictionaries>>();
  MadeOnce<GraphParts> own_graph_;
  MadeOnce<ModelSources> guide_;
};

// Whether the options name a closed set of sentences, outside which speech is
// rejected.
inline bool NamesGrammar(const ModelOptions& options) {
  return !options.grammar.empty() || options.grammar_text ||
         !options.phrases.empty() || options.phrase_list;
}

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_MODEL_SOURCES_H_
