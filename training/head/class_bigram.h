#ifndef LEXIVOX_TRAINING_HEAD_CLASS_BIGRAM_H_
#define LEXIVOX_TRAINING_HEAD_CLASS_BIGRAM_H_

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "base/ragged_array.h"

namespace lexivox {

// How often each of a head's classes is heard, and which follows which. A class
// knows its phone's neighbours, so this is much like a trigram model of phones.
struct ClassBigram {
  struct Link {
    int32_t other;
    float chance;  // That the later of the two comes when the earlier ends.
  };

  size_t size() const { return log_priors.size(); }

  std::vector<float> log_priors;  // Of a frame's class.
  // By class. As in the search, staying in one is free, and has no link.
  RaggedArray<Link> before;
  RaggedArray<Link> after;
};

class ClassCounter {
 public:
  explicit ClassCounter(size_t num_classes) : num_frames_(num_classes) {}

  // Takes the classes of consecutive frames.
  void Add(Span<int32_t> classes);
  ClassBigram Estimate() const;

 private:
  std::vector<double> num_frames_;
  std::map<std::pair<int32_t, int32_t>, float> num_changes_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_HEAD_CLASS_BIGRAM_H_
