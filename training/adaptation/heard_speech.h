#ifndef LEXIVOX_TRAINING_ADAPTATION_HEARD_SPEECH_H_
#define LEXIVOX_TRAINING_ADAPTATION_HEARD_SPEECH_H_

#include <vector>

#include "acoustic/gmm/adaptation.h"
#include "decoder/model/model_sources.h"
#include "training/adaptation/mean_stats.h"
#include "training/corpus/corpus_check.h"

namespace lexivox {

// What some clips say about the means of a model and of its twin.
struct HeardSpeech {
  void Add(const HeardSpeech& other);

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(main.sums, twin.sums, misfits);
  }

  MeanStats main;
  MeanStats twin;
  std::vector<size_t> misfits;  // The clips whose texts do not fit.
};

// Aligns the clips with `adapted`, in place of the acoustic model of `sources`.
// With `uses_transforms`, a speaker-adaptive model gets the features as each
// speaker's transform makes them.
HeardSpeech HearClips(const std::vector<Clip>& clips,
                      const ModelSources& sources,
                      const AdaptableModel& adapted,
                      const Pronouncer& pronouncer, bool uses_transforms,
                      const Job& job);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ADAPTATION_HEARD_SPEECH_H_
