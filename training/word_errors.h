#ifndef LEXIVOX_TRAINING_WORD_ERRORS_H_
#define LEXIVOX_TRAINING_WORD_ERRORS_H_

#include <memory>
#include <string>
#include <vector>

#include "decoder/model/compiled_model.h"
#include "training/corpus/corpus_check.h"

namespace lexivox {

struct WordErrors {
  // Such as "12.5% (5 of 40)".
  std::string ToText() const;

  size_t num_errors = 0;
  size_t num_words = 0;
};

// Each clip is decoded alone, with the default preset.
WordErrors MeasureWordErrors(const std::shared_ptr<const CompiledModel>& model,
                             const std::vector<Clip>& clips,
                             const TrainingLexicon& lexicon,
                             const Workers& workers);

// A line on the word errors of a model and of its adapted form, which share a
// graph.
std::string CompareModels(const std::shared_ptr<const ModelSources>& before,
                          const std::shared_ptr<const ModelSources>& after,
                          const GraphParts& graph, const CheckedCorpus& corpus,
                          const TrainingLexicon& lexicon,
                          const Workers& workers);

GraphParts CompileLanguageModel(const ModelSources& sources,
                                const NgramModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_WORD_ERRORS_H_
