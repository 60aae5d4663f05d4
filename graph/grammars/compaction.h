#ifndef LEXIVOX_GRAPH_GRAMMARS_COMPACTION_H_
#define LEXIVOX_GRAPH_GRAMMARS_COMPACTION_H_

#include <fst/vector-fst.h>

#include <map>
#include <string>

namespace lexivox {

// Merges the common beginnings and endings of an acceptor's sentences, where
// their weights agree. If that would make it far larger, it stays as it is.
fst::StdVectorFst Compacted(fst::StdVectorFst acceptor);

// Puts each list in place of the arcs with its label. Arcs into the same state
// share one copy. Throws, naming `name`, if that is too large.
fst::StdVectorFst WithListsFilledIn(
    const fst::StdVectorFst& outline,
    const std::map<int, fst::StdVectorFst>& lists, const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_COMPACTION_H_
