#ifndef LEXIVOX_ACOUSTIC_GMM_KALDI_DECISION_TREE_H_
#define LEXIVOX_ACOUSTIC_GMM_KALDI_DECISION_TREE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "acoustic/gmm/kaldi/kaldi_reader.h"

namespace lexivox {

// Kaldi's `tree`: the pdf of each HMM state in context. Phones count from 1.
class KaldiTree {
 public:
  KaldiTree(std::string_view bytes, const std::string& name);

  // Negative if the tree has no answer.
  int32_t Pdf(int32_t left, int32_t centre, int32_t right,
              int32_t pdf_class) const;
  // For each phone up to `last_phone`, the first one that `centre` cannot tell
  // from it as a context on that side (-1 or 1).
  std::vector<int32_t> EquivalentContexts(int32_t centre, int side,
                                          int32_t last_phone) const;

 private:
  static constexpr int32_t kPdfClassKey = -1;

  // A leaf, a table of children by value, or a question with two: yes and no.
  struct Node {
    int32_t key_or_pdf = -1;
    bool is_question = false;
    std::vector<int32_t> yes_values;
    std::vector<size_t> children;

    // Past the children if there is none for the value.
    size_t Answer(int32_t value) const;
  };

  size_t ReadNode(KaldiReader* reader, int depth);

  int32_t centre_key_ = 0;
  std::vector<Node> nodes_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_KALDI_DECISION_TREE_H_
