#ifndef LEXIVOX_ACOUSTIC_CTC_SCORE_MATRIX_H_
#define LEXIVOX_ACOUSTIC_CTC_SCORE_MATRIX_H_

#include <cstddef>
#include <string>
#include <vector>

#include "acoustic/ctc/label_set.h"

namespace lexivox {

// A caller's logits or log probabilities, as they lie in memory.
struct ScoreMatrix {
  // Throws, naming `name`, unless it can be a model's scores over the labels.
  // Messages count its frames from `first_frame`.
  void Check(const LabelSet& labels, const std::string& name,
             size_t first_frame = 0) const;
  // Replaces `rows` with the frames from `first` on, end to end: a block of
  // them, and none from `end`. Returns how many.
  size_t ReadBlock(size_t first, size_t end, std::vector<float>* rows) const;

  const char* data = nullptr;
  size_t bytes_of_number = 0;  // 2, 4 or 8.
  size_t num_frames = 0;
  size_t num_labels = 0;
  bool is_by_label = false;  // As Fortran has it.
  bool swaps_bytes = false;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CTC_SCORE_MATRIX_H_
