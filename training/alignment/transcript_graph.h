#ifndef LEXIVOX_TRAINING_ALIGNMENT_TRANSCRIPT_GRAPH_H_
#define LEXIVOX_TRAINING_ALIGNMENT_TRANSCRIPT_GRAPH_H_

#include <vector>

#include "acoustic/gmm/native/native_model.h"
#include "graph/fst/search_arc.h"
#include "training/speech/state_run.h"
#include "training/speech/training_lexicon.h"

namespace lexivox {

// The HMM states of a transcript, with its variants, optional pauses and
// cross-word contexts, as a graph for the search; see graph/fst/search_arc.h.
// Each state counts as a word whose label is its node, so the best path's
// segments are the states' frames. Its senones are numbered anew, to score just
// those.
class TranscriptGraph {
 public:
  static constexpr int32_t kNoWord = -1;

  struct Node {
    ContextState state;
    int32_t word;  // The index of the word that it starts, or kNoWord.
    uint32_t variant;
    SenoneId senone;  // An index into senones().
    float loop_probability;
    bool is_final;
    std::vector<uint32_t> next;
  };

  TranscriptGraph(Span<WordId> words, const TrainingLexicon& lexicon,
                  const NativeModel& model);

  const Node& node(Label label) const { return nodes_[label]; }
  // The model's, in order.
  const std::vector<SenoneId>& senones() const { return senones_; }

  // Search state 2n is node n, and 2n + 1 its end. Node 0 has only an end.
  static SearchState Start() { return 1; }
  float FinalLmCost(SearchState state) const {
    return CanEnd(state) ? 0 : kInfiniteCost;
  }
  bool CanEnd(SearchState state) const {
    return state % 2 == 1 && nodes_[state / 2].is_final;
  }
  static float lm_weight() { return 0; }
  static const SearchArc* StoredArcs(SearchState /*state*/) { return nullptr; }
  static void Prefetch(Span<SearchState> /*states*/) {}
  void Expand(SearchState state, std::vector<SearchArc>* arcs) const;

 private:
  void NumberSenones(const NativeModel& model);

  std::vector<Node> nodes_;
  std::vector<SenoneId> senones_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_ALIGNMENT_TRANSCRIPT_GRAPH_H_
