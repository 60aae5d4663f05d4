#ifndef LEXIVOX_GRAPH_STATIC_COMPONENTS_H_
#define LEXIVOX_GRAPH_STATIC_COMPONENTS_H_

// The machines of N = H̃∘C̃∘P̃∘G. Their weights are language-model costs: those of
// HMM transitions and insertions ride on H's input labels, so that the search
// can keep them apart and weigh the language model as it likes.

#include <fst/vector-fst.h>

#include <string>
#include <vector>

#include "graph/lexicon/lexicon_graph.h"
#include "graph/static/phone_alphabet.h"
#include "graph/static/static_graph.h"

namespace lexivox {

// P̃, from phones to words. It writes the label past the last word for #0. A
// word is written at its second symbol, which C reads once the word before has
// ended.
fst::StdVectorFst BuildPronunciations(const Lexicon& lexicon,
                                      const PhoneAlphabet& alphabet);

struct ContextMachines {
  // C̃, from HMMs to phones. It reads an HMM as it writes the phone after it, so
  // its inverse is deterministic.
  fst::StdVectorFst context;
  std::vector<std::string> hmm_names;
  // H̃, from steps to HMMs, without self-loops. Its first input labels are the
  // auxiliary symbols.
  fst::StdVectorFst hmms;
  std::vector<std::string> step_names;
  std::vector<GraphStep> steps;
};

ContextMachines BuildContextMachines(const Topology& topology,
                                     const PhoneAlphabet& alphabet,
                                     const InsertionCosts& costs);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_COMPONENTS_H_
