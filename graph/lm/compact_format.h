#ifndef LEXIVOX_GRAPH_LM_COMPACT_FORMAT_H_
#define LEXIVOX_GRAPH_LM_COMPACT_FORMAT_H_

#include <string>
#include <string_view>

#include "base/sealed_file.h"
#include "graph/lm/ngram_model.h"

namespace lexivox {

// Lexivox's own language model file, at about five bytes an n-gram. Costs are
// rounded to 1/128 nat. docs/formats.md has the layout.
inline constexpr SealedFormat kCompactLmFormat = {"LXVNGRAM", 1,
                                                  "a language model"};

std::string ToCompactBytes(const NgramModel& model);
NgramModel ParseCompactModel(std::string_view bytes, const std::string& name);
Vocabulary ParseCompactVocabulary(std::string_view bytes,
                                  const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_COMPACT_FORMAT_H_
