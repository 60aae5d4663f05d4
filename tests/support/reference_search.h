#ifndef LEXIVOX_TESTS_SUPPORT_REFERENCE_SEARCH_H_
#define LEXIVOX_TESTS_SUPPORT_REFERENCE_SEARCH_H_

#include <fst/vector-fst.h>

#include <Eigen/Core>
#include <map>
#include <vector>

#include "decoder/search/search.h"
#include "tests/support/random_models.h"

namespace lexivox {

// Senone costs for each frame, with a lookahead that must not affect results.
class RandomScores {
 public:
  RandomScores(int num_frames, Random* random);
  // These, a column for each frame, with no lookahead.
  explicit RandomScores(const Eigen::MatrixXf& costs);

  size_t size() const { return costs_.size(); }
  ScoreRow operator[](size_t frame) const {
    return {&costs_[frame][-kWordEndSenone], 1.5F,
            &pruning_costs_[frame][-kWordEndSenone]};
  }
  SearchEnd Run(Search* search) const;

 private:
  std::vector<std::vector<float>> costs_;
  std::vector<std::vector<float>> pruning_costs_;
};

struct ReferencePath {
  double cost = 0;
  std::vector<int> word_end_frames;
};

// The best path of every word sequence, by plain Viterbi search with no pruning
// over a machine of openfst_oracle.h that has self-loops.
std::map<std::vector<Label>, ReferencePath> ReferenceSearch(
    const fst::StdVectorFst& graph, const RandomScores& scores);

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_REFERENCE_SEARCH_H_
