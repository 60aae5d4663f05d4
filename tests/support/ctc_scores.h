#ifndef LEXIVOX_TESTS_SUPPORT_CTC_SCORES_H_
#define LEXIVOX_TESTS_SUPPORT_CTC_SCORES_H_

#include <string>
#include <string_view>
#include <vector>

#include "acoustic/neural/matrix.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// The blank, the word boundary, the 26 letters and the apostrophe.
std::vector<std::string> EnglishLabels();

// Logits with a frame for each character: "." is the blank, and a space the
// boundary. "(ab)" is one frame in which b is 1 nat behind a, and so on.
RowMatrix SpikesOf(std::string_view frames,
                   const std::vector<std::string>& labels = EnglishLabels());

inline Scores ScoresOf(const RowMatrix& logits) {
  return {logits.data(), static_cast<size_t>(logits.rows()),
          static_cast<size_t>(logits.cols())};
}

ModelOptions WithLabels(std::vector<std::string> labels,
                        const std::string& language_model = "none");

// A file as numpy.save writes it.
std::string NpyBytes(std::string_view type, std::string_view shape,
                     std::string_view data, bool is_fortran = false);
std::string NpyBytes(const RowMatrix& logits);

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_CTC_SCORES_H_
