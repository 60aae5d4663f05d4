#ifndef LEXIVOX_TRAINING_HEAD_HEAD_TRAINER_H_
#define LEXIVOX_TRAINING_HEAD_HEAD_TRAINER_H_

#include <string>
#include <vector>

#include "training/corpus/corpus.h"
#include "training/job.h"

namespace lexivox {

struct HeadOptions {
  // The folder of a GMM that Lexivox trained; if empty, the shipped one.
  std::string gmm;
  std::string dictionary;  // If empty, the GMM's.
  std::string encoder;     // A folder.
  // Folders of recordings: of noises, and of rooms' responses to a click.
  std::string sounds;
  std::string rooms;
  int num_copies = 1;  // Altered ones, of each recording.
  int num_epochs = 2;
};

// Trains a head on the GMM's alignments, and writes both to the job's model
// folder. Returns a line on how well it does.
std::string TrainHead(const std::vector<CorpusEntry>& corpus,
                      const HeadOptions& options, const Job& job);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_HEAD_HEAD_TRAINER_H_
