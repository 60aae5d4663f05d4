#ifndef LEXIVOX_TOOLS_BATCH_CORPUS_ALIGNER_H_
#define LEXIVOX_TOOLS_BATCH_CORPUS_ALIGNER_H_

#include <string>

#include "tools/batch/decode_options.h"

namespace lexivox {

struct CorpusOptions {
  DecodeOptions decode;
  std::string corpus;
  std::string shard;
  int num_threads = 1;
  bool resume = false;
  // Kaldi's segments share their recording's file, as a TextGrid's always do.
  bool joins_segments = false;
};

// Writes a file for each recording of the corpus, prints the report, and
// returns the exit status.
int AlignCorpus(const CorpusOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_CORPUS_ALIGNER_H_
