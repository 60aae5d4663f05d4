#ifndef LEXIVOX_TRAINING_CORPUS_CORPUS_H_
#define LEXIVOX_TRAINING_CORPUS_CORPUS_H_

#include <string>
#include <vector>

#include "training/corpus/corpus_entry.h"

namespace lexivox {

// Reads a Kaldi data folder, a table such as Common Voice's, or a tree of
// recordings with their texts. The parts of one recording stand together, in
// order of time. Each recording comes once or is warned of. An entry whose file
// is missing, or whose text cannot be read or be said in its time, has a
// refusal. In a tree that is `of_scores`, the recordings are its .npy files.
std::vector<CorpusEntry> ReadCorpus(const std::string& path,
                                    const WarningHandler& warn,
                                    bool of_scores = false);

// Their speakers stay apart. What an earlier one has is left out of a later.
std::vector<CorpusEntry> ReadCorpora(const std::vector<std::string>& paths,
                                     const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_CORPUS_H_
