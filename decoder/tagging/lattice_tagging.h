#ifndef LEXIVOX_DECODER_TAGGING_LATTICE_TAGGING_H_
#define LEXIVOX_DECODER_TAGGING_LATTICE_TAGGING_H_

#include <string>
#include <vector>

#include "decoder/lattice/lattice.h"
#include "decoder/lattice/size_budget.h"
#include "decoder/tagging/tagger.h"
#include "graph/fst/fst_reader.h"
#include "graph/fst/tag_determinize.h"

namespace lexivox {

struct TaggingOptions {
  TagRecovery recovery = TagRecovery::kPushSplit;
  size_t budget = kDefaultSizeBudget;
  bool tokenize = true;  // A word of several tokens gets a tag such as VBP+RB.
  WarningHandler warn = IgnoreWarning;
};

// Every tagging of every path, at the lattice's cost plus the tagger's, which
// determinizing word:tag pairs in <T,T> makes exact. Nothing past the budget.
std::optional<LabelledFst> AllTaggings(const Lattice& lattice,
                                       const Tagger& tagger,
                                       const TaggingOptions& options);

// The best tagging of each word sequence: words in, tags out.
LabelledFst TagLattice(const Lattice& lattice, const Tagger& tagger,
                       const TaggingOptions& options);
// The same for a lattice that has its tags already.
LabelledFst DeterminizeTags(LabelledFst tagged, const TaggingOptions& options);
// The tag of each word.
std::vector<std::string> TagSentence(const std::vector<std::string>& words,
                                     const Tagger& tagger,
                                     const TaggingOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_TAGGING_LATTICE_TAGGING_H_
