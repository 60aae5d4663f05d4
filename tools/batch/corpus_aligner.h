#ifndef LEXIVOX_TOOLS_BATCH_CORPUS_ALIGNER_H_
#define LEXIVOX_TOOLS_BATCH_CORPUS_ALIGNER_H_

#include "tools/commands/align.h"

namespace lexivox {

// Writes a file for each recording of the corpus, prints the report, and
// returns the exit status.
int AlignCorpus(const AlignOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_CORPUS_ALIGNER_H_
