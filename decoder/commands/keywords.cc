#include "decoder/commands/keywords.h"

#include <algorithm>

namespace lexivox {

std::vector<KeywordHit> FindKeywords(const GraphParts& graph,
                                     Span<Segment> words) {
  const auto is_free_phone = [&](const Segment& word) {
    return graph.lexicon.words[graph.lexicon.word_of[word.label]] ==
           kUnknownWord;
  };
  std::vector<KeywordHit> hits;
  for (const Segment* run = words.begin();
       (run = std::find_if_not(run, words.end(), is_free_phone)) !=
       words.end();) {
    const size_t offset = run - words.begin();
    std::vector<Label> labels;
    for (; run != words.end() && !is_free_phone(*run); ++run)
      labels.push_back(run->label);
    const std::vector<AcceptorState> states =
        graph.acceptor.BestPath(labels).states;
    for (size_t i = 0, first = 0; i < states.size(); ++i) {
      if (states[i] != 0) continue;
      const AcceptorState before = i == 0 ? 0 : states[i - 1];
      hits.push_back({offset + first, offset + i + 1,
                      graph.acceptor.Find(before, labels[i]).arcs.size() > 1});
      first = i + 1;
    }
  }
  return hits;
}

}  // namespace lexivox
