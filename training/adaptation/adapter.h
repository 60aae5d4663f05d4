#ifndef LEXIVOX_TRAINING_ADAPTATION_ADAPTER_H_
#define LEXIVOX_TRAINING_ADAPTATION_ADAPTER_H_

#include <string>
#include <vector>

#include "lexivox/lexivox.h"
#include "training/corpus/corpus.h"
#include "training/job.h"

namespace lexivox {

// Writes a copy of the GMM that the options name, with its means moved
// towards the corpus, and returns a line on the word errors before and after.
// Entries that cannot be used are left out, with warnings. The result depends
// neither on the number of threads nor on resuming.
std::string Adapt(const std::vector<CorpusEntry>& corpus,
                  const ModelOptions& options, const Job& job);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ADAPTATION_ADAPTER_H_
