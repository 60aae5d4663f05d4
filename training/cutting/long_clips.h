#ifndef LEXIVOX_TRAINING_CUTTING_LONG_CLIPS_H_
#define LEXIVOX_TRAINING_CUTTING_LONG_CLIPS_H_

#include <memory>

#include "decoder/model/model_sources.h"
#include "training/corpus/corpus_check.h"

namespace lexivox {

// Replaces each long clip with pieces of some seconds, cut at pauses. It aligns
// them with `model`, or if that is null with one that it learns from the
// corpus. Words that are not heard are listed as left out, and speech that is
// not in the text is in no piece.
void CutLongClips(const std::shared_ptr<const ModelSources>& model,
                  const TrainingLexicon& lexicon, const Job& job,
                  CheckedCorpus* corpus);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CUTTING_LONG_CLIPS_H_
