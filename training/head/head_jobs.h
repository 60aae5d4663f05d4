#ifndef LEXIVOX_TRAINING_HEAD_HEAD_JOBS_H_
#define LEXIVOX_TRAINING_HEAD_HEAD_JOBS_H_

#include <string>
#include <vector>

#include "lexivox/lexivox.h"
#include "training/corpus/corpus_entry.h"
#include "training/job.h"
#include "training/training_options.h"

namespace lexivox {

// These write a head, and the GMM of the model that `base` names, to the job's
// model folder. They return a line on how well it does.

// A new head, on the alignments of that GMM.
std::string TrainHead(const std::vector<CorpusEntry>& corpus,
                      const ModelOptions& base, const HeadOptions& options,
                      const Job& job);
// The model's own head, moved towards the corpus.
std::string AdaptHead(const std::vector<CorpusEntry>& corpus,
                      const ModelOptions& base, const HeadOptions& options,
                      const Job& job);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_HEAD_HEAD_JOBS_H_
