#ifndef LEXIVOX_TESTS_SUPPORT_OPENFST_ORACLE_H_
#define LEXIVOX_TESTS_SUPPORT_OPENFST_ORACLE_H_

// Textbook constructions in OpenFst, to check our own machines against. A
// recognition transducer here reads senones and word ends, and writes words.

#include <fst/vector-fst.h>

#include <vector>

#include "graph/fst/acceptor_export.h"
#include "graph/lazy/lazy_graph.h"
#include "graph/static/static_graph.h"

namespace lexivox {

inline int InputLabelOf(SenoneId senone) {
  return senone == kEpsilonSenone ? 0 : senone + 3;
}
inline constexpr int kWordEndInput = kWordEndSenone + 3;

// H∘C∘L∘G from four plainly built machines, with failure arcs in G.
fst::StdVectorFst ComposeCascade(const Topology& model, const Lexicon& lexicon,
                                 const InsertionCosts& costs,
                                 const Acceptor& acceptor,
                                 bool with_self_loops);

// Every state that the lazy graph can reach, without self-loops.
fst::StdVectorFst ExpandInFull(const GraphParts& parts,
                               const CompositionOptions& options,
                               bool lm_costs_only);

fst::StdVectorFst ExpandInFull(const StaticGraphFile& file, bool lm_costs_only);

// Compares the weights of many random paths of both.
bool AreEquivalent(const fst::StdVectorFst& first,
                   const fst::StdVectorFst& second, int seed);
int CountDeadEnds(fst::StdVectorFst machine);
// The cost of the best path that writes `words`.
float CostOfOutput(const fst::StdVectorFst& machine,
                   const std::vector<Label>& words);
// The same in G. For <T,T> it is C₂(det(rmeps(words ∩ G))).
float CostThroughOpenFst(const Acceptor& acceptor, BackoffEncoding encoding,
                         const std::vector<Label>& words);

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_OPENFST_ORACLE_H_
