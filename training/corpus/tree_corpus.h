#ifndef LEXIVOX_TRAINING_CORPUS_TREE_CORPUS_H_
#define LEXIVOX_TRAINING_CORPUS_TREE_CORPUS_H_

#include <map>
#include <string>
#include <vector>

#include "training/corpus/corpus_entry.h"

namespace lexivox {

using TextsById = std::map<std::string, std::string>;

// Adds the lines of "id words". Throws if an id has two texts.
void ReadTexts(const std::string& path, const WarningHandler& warn,
               TextsById* texts);

// Every recording under a folder. Its text is in a LibriSpeech .trans.txt, in a
// file of its name beside it, or in any table under the folder.
std::vector<CorpusEntry> ReadTreeCorpus(const std::string& folder,
                                        const WarningHandler& warn,
                                        bool of_scores);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_TREE_CORPUS_H_
