#ifndef LEXIVOX_DECODER_STREAM_RESULT_BUILDER_H_
#define LEXIVOX_DECODER_STREAM_RESULT_BUILDER_H_

#include <deque>
#include <optional>
#include <vector>

#include "decoder/stream/task.h"
#include "decoder/tagging/tagger.h"
#include "decoder/writing/text_writer.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// Turns a recognizer's utterances into its final results.
class ResultBuilder {
 public:
  ResultBuilder(const RecognizerOptions& options, const ModelSources& sources);

  void Add(Utterance utterance);
  // The results so far. Unless the stream is live, a readable one waits for the
  // next, whose words show how it ends.
  std::vector<Result> Take();
  // The rest of the stream's.
  std::vector<Result> Finish();

 private:
  struct Spoken {
    Result result;
    std::vector<bool> is_hotword;
  };

  void AddTags(Result* result) const;
  Result TakeFirst(bool ends_stream);

  RecognizerOptions options_;
  bool closes_up_;
  std::optional<Tagger> tagger_;
  std::optional<TextWriter> writer_;
  std::deque<Spoken> waiting_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_RESULT_BUILDER_H_
