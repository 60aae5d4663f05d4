#ifndef LEXIVOX_TRAINING_CORPUS_CORPUS_H_
#define LEXIVOX_TRAINING_CORPUS_CORPUS_H_

#include <string>
#include <vector>

#include "base/error.h"
#include "training/corpus/recording_list.h"

namespace lexivox {

// A recording, or a part of one, and what is said in it.
struct CorpusEntry : Recording {
  std::string text;
  std::string text_file = {};  // If the text has one to itself.
  std::string folder = {};     // Within a tree of recordings.
};

// Reads a Kaldi data folder, a Common Voice .tsv, or a tree of recordings with
// LibriSpeech's .trans.txt files or a .txt or .lab beside each. The parts of
// one recording stand together. An entry whose file is missing, or whose text
// cannot be read, has a refusal.
std::vector<CorpusEntry> ReadCorpus(const std::string& path,
                                    const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_CORPUS_H_
