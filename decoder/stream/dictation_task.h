#ifndef LEXIVOX_DECODER_STREAM_DICTATION_TASK_H_
#define LEXIVOX_DECODER_STREAM_DICTATION_TASK_H_

#include "decoder/stream/task.h"

namespace lexivox {

// Open speech: a pause ends an utterance, and every word comes out.
class DictationTask final : public Task {
 public:
  DictationTask(std::shared_ptr<const CompiledModel> model,
                const DecoderSettings& settings)
      : Task(std::move(model), settings, /*has_rival=*/false) {}

  std::optional<Focus> scouting() const override { return settings().scouting; }
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_DICTATION_TASK_H_
