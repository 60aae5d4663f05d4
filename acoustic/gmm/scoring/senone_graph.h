#ifndef LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_H_
#define LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_H_

#include <cstdint>

#include "acoustic/context_tying.h"
#include "acoustic/gmm/scoring/scoring_kernel.h"
#include "base/array.h"

namespace lexivox {

// Stand-ins for a senone on arcs that take no frame. Those below kWordEndSenone
// are word ends too, which know the phones on their two sides.
inline constexpr SenoneId kEpsilonSenone = -1;
inline constexpr SenoneId kWordEndSenone = -2;
inline constexpr uint32_t kMaxWordEnds = 4096;

inline bool IsWordEnd(SenoneId senone) { return senone <= kWordEndSenone; }

// Which senones can follow which, in any string of phones. The acoustic
// lookahead is the best path through it, and so never costs more than the
// search's own. See LookaheadJob for the nodes.
struct SenoneGraph {
  SenoneId WordEnd(PhoneId left, PhoneId right) const {
    return word_end_ids.empty() ? kWordEndSenone
                                : word_end_ids[left * num_phones + right];
  }

  // By senone, padded to a whole number of kFixedSenones.
  Array<float> loop_costs;
  Array<float> exit_costs;
  Array<uint32_t> next_nodes;
  Array<Join> joins;
  Array<uint32_t> word_end_nodes;  // For kWordEndSenone - 1 and downwards.
  Array<SenoneId> word_end_ids;    // By pair of phones.
  uint32_t num_phones = 0;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(loop_costs, exit_costs, next_nodes, joins, word_end_nodes,
            word_end_ids, num_phones);
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SCORING_SENONE_GRAPH_H_
