#ifndef LEXIVOX_GRAPH_STATIC_WORD_ORDER_H_
#define LEXIVOX_GRAPH_STATIC_WORD_ORDER_H_

#include <vector>

#include "graph/static/machine.h"

namespace lexivox {

// What pushing and minimizing know of an input label.
struct InputLabel {
  bool ends_word = false;  // Every cycle has such a label.
  float extra_cost = 0;  // Counts towards potentials, but stays out of weights.
};

// Numbers each state after those that it reaches within a word, so that one
// sweep over the states looks one word further ahead.
Machine InWordOrder(const Machine& machine,
                    const std::vector<InputLabel>& labels);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_WORD_ORDER_H_
