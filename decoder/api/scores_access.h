#ifndef LEXIVOX_DECODER_API_SCORES_ACCESS_H_
#define LEXIVOX_DECODER_API_SCORES_ACCESS_H_

#include <functional>

#include "acoustic/ctc/score_matrix.h"
#include "decoder/model/model_sources.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// Opens Scores to the rest of the library.
class ScoresAccess {
 public:
  // Throws unless they suit the model. They follow `*num_frames` others, to
  // which they are added.
  static void Check(const Scores& scores, const ModelSources& sources,
                    size_t* num_frames);
  // Passes on their rows, a few at a time.
  static void ForEachBlock(const Scores& scores, const ModelSources& sources,
                           const std::function<void(Span<float>)>& use);

 private:
  static ScoreMatrix MatrixOf(const Scores& scores);
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_API_SCORES_ACCESS_H_
