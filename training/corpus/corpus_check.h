#ifndef LEXIVOX_TRAINING_CORPUS_CORPUS_CHECK_H_
#define LEXIVOX_TRAINING_CORPUS_CORPUS_CHECK_H_

#include <string>
#include <vector>

#include "training/corpus/corpus.h"
#include "training/job.h"
#include "training/speech/training_lexicon.h"

namespace lexivox {

// Lists what a model was made without, in its folder.
inline constexpr const char* kLeftOutFile = "left-out.tsv";

// A transcribed recording that can be read, and mostly pronounced.
struct Clip {
  CorpusEntry entry;
  std::vector<WordId> words;
  int sample_rate_hz = 0;
};

// The recordings that cannot be used, and why.
class LeftOutList {
 public:
  void Add(const CorpusEntry& entry, const std::string& reason);
  // With one warning for all.
  void AddMisfits(const std::vector<const CorpusEntry*>& misfits,
                  const WarningHandler& warn);
  // Writes nothing if there are none.
  void Write(const Job& job) const;

 private:
  std::string rows_;
  size_t num_rows_ = 0;
};

struct CheckedCorpus {
  // Changes with any recording's file, text or speaker.
  uint64_t Key() const;

  std::vector<Clip> clips;
  std::vector<Clip> held_back;
  size_t num_speakers_held_back = 0;  // None of whom is among the clips.
  LeftOutList left_out;
};

// Warns, in one go, of unreadable audio, empty texts and unknown words, and
// throws if that leaves nothing. It holds nothing back.
CheckedCorpus CheckCorpus(const std::vector<CorpusEntry>& corpus,
                          const std::string& dictionary_name, const Job& job,
                          TrainingLexicon* lexicon);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_CORPUS_CHECK_H_
