#ifndef LEXIVOX_GRAPH_GRAMMARS_PHRASES_H_
#define LEXIVOX_GRAPH_GRAMMARS_PHRASES_H_

#include <string>
#include <vector>

#include "graph/fst/acceptor.h"
#include "graph/text/written_text.h"

namespace lexivox {

// Accepts exactly these sentences, however they are capitalized and punctuated.
WordAcceptor AcceptorOfPhrases(const std::vector<std::string>& phrases,
                               const std::string& name,
                               const WordSplitter& split = SplitProse);

// Any speech, as the word <unk> for each phone, with the keywords anywhere in
// it. Each begins and ends in state 0.
WordAcceptor AcceptorOfKeywords(const std::vector<std::string>& keywords,
                                const std::string& name,
                                const WordSplitter& split = SplitProse);

// Any sequence of the phrases' words, in which their own pairs are the
// likeliest. If <unk> is among them, it stands for each phone of other speech.
WordAcceptor AcceptorOfVocabulary(const std::vector<std::string>& phrases,
                                  const std::string& name,
                                  const WordSplitter& split = SplitProse);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_PHRASES_H_
