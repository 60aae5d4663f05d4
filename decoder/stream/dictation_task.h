#ifndef LEXIVOX_DECODER_STREAM_DICTATION_TASK_H_
#define LEXIVOX_DECODER_STREAM_DICTATION_TASK_H_

#include "decoder/stream/task.h"

namespace lexivox {

// Open speech: a pause ends an utterance, and every word comes out.
class DictationTask final : public Task {
 public:
  DictationTask(std::shared_ptr<const CompiledModel> model,
                const DecoderSettings& settings)
      : Task(std::move(model), settings, settings.search, /*has_rival=*/false) {
  }

  std::optional<Focus> scouting() const override { return settings().scouting; }

  std::vector<Utterance> ResultsOf(Utterance utterance,
                                   const Voice& /*voice*/) override {
    RateByLattice(&utterance);
    std::vector<Utterance> results;
    results.push_back(std::move(utterance));
    return results;
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_DICTATION_TASK_H_
