#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_H_

#include <cstdint>

#include "acoustic/gmm/scoring/scoring_kernel.h"
#include "base/array.h"

namespace lexivox {

// Which senones can follow which, in any string of phones. The acoustic
// lookahead is the best path through it, and so never costs more than the
// search's own. See LookaheadJob for the nodes.
struct SenoneGraph {
  // By senone, padded to a whole number of kFixedSenones.
  Array<float> loop_costs;
  Array<float> exit_costs;
  Array<uint32_t> next_nodes;
  Array<Join> joins;
  Array<uint32_t> word_end_nodes;  // For kWordEndSenone - 1 and downwards.

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(loop_costs, exit_costs, next_nodes, joins, word_end_nodes);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_H_
