#ifndef LEXIVOX_DECODER_MODEL_COMPILED_MODEL_H_
#define LEXIVOX_DECODER_MODEL_COMPILED_MODEL_H_

#include <functional>
#include <memory>
#include <optional>

#include "decoder/model/hotwords.h"
#include "decoder/model/model_sources.h"
#include "decoder/search/search.h"
#include "graph/lazy/spliced_graph.h"
#include "graph/static/static_graph.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// The language model within a grammar's <ANY>.
struct FreeSpeech {
  GraphParts graph;
  std::vector<Wildcard> wildcards;
  Lexicon lexicon;  // Of both.
};

// What stands behind a public Model.
struct CompiledModel {
  // Compiles the language that the options name, or maps their static graph.
  CompiledModel(std::shared_ptr<const ModelSources> model_sources,
                const ModelOptions& options);
  // For a graph that has its own way out for other speech.
  CompiledModel(std::shared_ptr<const ModelSources> model_sources,
                GraphParts parts)
      : sources(std::move(model_sources)), graph(std::move(parts)) {}
  // `host` takes hotwords.
  CompiledModel(std::shared_ptr<const CompiledModel> host,
                const std::vector<Term>& terms);

  const AcousticModel& acoustic() const { return sources->acoustic(); }
  const Topology& topology() const { return acoustic().topology; }
  const Calibration& calibration() const { return acoustic().calibration; }
  const Lexicon& lexicon() const {
    if (hotwords) return hotwords->lexicon();
    if (free_speech) return free_speech->lexicon;
    return static_graph ? static_graph->lexicon : graph.lexicon;
  }
  // Whether the word was said within <ANY>.
  bool IsFree(Label label) const {
    return free_speech && label < free_speech->graph.lexicon.end_label();
  }
  bool has_language_model() const {
    return !phone_loop && !language_ && !static_graph;
  }
  bool has_sentences() const { return phone_loop && !spots_keywords; }
  // Only a language model leaves room for other words. Throws for one that has
  // become a static graph.
  bool TakesHotwords() const;
  // This must outlive the search.
  std::unique_ptr<Search> MakeSearch(float lm_weight,
                                     const SearchOptions& options) const;
  // A narrow one through the phone loop.
  std::unique_ptr<Search> MakePhoneSearch() const;
  // The same language for the guide of `sources`. In place of one that cannot
  // be compiled again, it has any sequence of phones.
  std::shared_ptr<const CompiledModel> Guide() const;
  // The language model for speech outside its sentences.
  std::shared_ptr<const CompiledModel> Fallback() const;

  std::shared_ptr<const ModelSources> sources;
  GraphParts graph;
  std::string
      language_model_name;  // For lattices; empty without an n-gram file.
  std::optional<StaticGraphFile> static_graph;  // In place of `graph`.
  // For a grammar or keywords: what else could have been said.
  std::optional<GraphParts> phone_loop;
  std::shared_ptr<const SlotParser> slots;  // Of a grammar with tags.
  bool spots_keywords = false;
  bool joins_unknown_words = false;  // Into one kVosksUnknownWord.
  std::optional<Hotwords> hotwords;
  std::optional<FreeSpeech> free_speech;
  // Compiles the same language for another acoustic model.
  std::function<CompiledModel(std::shared_ptr<const ModelSources>)> recompile;

 private:
  void Compile(const Language& language, bool is_of_keywords);

  // The language of a grammar, a list or a vocabulary, whose file may be gone.
  std::optional<Language> language_;
  std::string free_language_model_;            // If empty, that of the sources.
  std::shared_ptr<const CompiledModel> host_;  // Of the hotwords.
  MadeOnce<CompiledModel> guide_;
};

struct Model::Data : CompiledModel {
  using CompiledModel::CompiledModel;
};

// Opens a Model to the rest of the library.
class ModelAccess {
 public:
  static std::shared_ptr<const CompiledModel> Compiled(const Model& model) {
    return model.data_;
  }
  static Model Of(const std::shared_ptr<const ModelSources>& sources,
                  const ModelOptions& language) {
    return {sources, language};
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_COMPILED_MODEL_H_
