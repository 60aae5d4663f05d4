#ifndef LEXIVOX_TRAINING_CORPUS_CORPUS_H_
#define LEXIVOX_TRAINING_CORPUS_CORPUS_H_

#include <string>
#include <vector>

#include "base/error.h"
#include "frontend/audio/excerpt_reader.h"

namespace lexivox {

// A recording, or a part of one, and what is said in it.
struct CorpusEntry {
  std::string id;
  std::string path;
  std::string speaker;  // Empty if it stands alone.
  std::string text;
  Excerpt excerpt = {};
};

// Reads a Kaldi data folder, a Common Voice .tsv, or a tree of recordings with
// LibriSpeech's .trans.txt files or a .txt or .lab beside each. The parts of
// one recording stand together. Entries without a file are left out, with a
// warning.
std::vector<CorpusEntry> ReadCorpus(const std::string& path,
                                    const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_CORPUS_H_
