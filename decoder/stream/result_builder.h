#ifndef LEXIVOX_DECODER_STREAM_RESULT_BUILDER_H_
#define LEXIVOX_DECODER_STREAM_RESULT_BUILDER_H_

#include <optional>

#include "decoder/stream/task.h"
#include "decoder/tagging/tagger.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// Also extends the text and the times.
void AppendWord(Word word, Result* result);
// Just the words and their times.
Result PartialResult(const Utterance& utterance);

// Turns finished utterances into results, with what the options ask for.
class ResultBuilder {
 public:
  explicit ResultBuilder(const RecognizerOptions& options);

  Result Final(Utterance utterance) const;

 private:
  void AddTags(Result* result) const;

  RecognizerOptions options_;
  std::optional<Tagger> tagger_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_RESULT_BUILDER_H_
