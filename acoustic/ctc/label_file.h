#ifndef LEXIVOX_ACOUSTIC_CTC_LABEL_FILE_H_
#define LEXIVOX_ACOUSTIC_CTC_LABEL_FILE_H_

#include <string>

#include "acoustic/ctc/label_set.h"

namespace lexivox {

inline constexpr const char* kAddedLabelsFile = "added_tokens.json";

// A vocab.json or tokenizer.json, a list in JSON, a SentencePiece model, or
// lines that each have a label and perhaps its number.
LabelList ParseLabels(std::string bytes, const std::string& name);
// With those of a kAddedLabelsFile beside a vocab.json.
LabelList ReadLabels(const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CTC_LABEL_FILE_H_
