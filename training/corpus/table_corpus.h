#ifndef LEXIVOX_TRAINING_CORPUS_TABLE_CORPUS_H_
#define LEXIVOX_TRAINING_CORPUS_TABLE_CORPUS_H_

#include <optional>
#include <string>
#include <vector>

#include "training/corpus/corpus_entry.h"

namespace lexivox {

// The rows of a table such as Common Voice's; nothing if the file is none. A
// recording may lie beside it or in a folder such as "clips", and may be listed
// without its extension.
std::optional<std::vector<CorpusEntry>> ReadTableCorpus(
    const std::string& path, const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_TABLE_CORPUS_H_
