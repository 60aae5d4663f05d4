#ifndef LEXIVOX_DECODER_STREAM_KEYWORD_TASK_H_
#define LEXIVOX_DECODER_STREAM_KEYWORD_TASK_H_

#include "decoder/stream/task.h"

namespace lexivox {

// Keywords among any other speech. Each that the verifier is sure of comes out
// on its own, and on a live stream as soon as it has passed.
class KeywordTask final : public Task {
 public:
  KeywordTask(std::shared_ptr<const CompiledModel> model,
              const DecoderSettings& settings);

  Focus focus() const override;
  Utterance Partial() const override { return {}; }
  bool IsComplete() const override;
  std::vector<Utterance> ResultsOf(Utterance utterance,
                                   const Voice& voice) override;

 private:
  // Of frames that count from the start of the utterance.
  std::vector<Segment> FreePhones(int32_t first, int32_t end,
                                  const Voice& voice);

  RangeDecoder phones_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_KEYWORD_TASK_H_
