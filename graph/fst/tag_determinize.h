#ifndef LEXIVOX_GRAPH_FST_TAG_DETERMINIZE_H_
#define LEXIVOX_GRAPH_FST_TAG_DETERMINIZE_H_

#include <fst/vector-fst.h>

#include <optional>

namespace lexivox {

// How the complex categories of the determinized lattice become simple tags.
enum class TagRecovery {
  kPushSplit,  // Pushes them towards the start, splitting states.
  kMapper,     // Composes with a transducer that rewrites them.
};

// Keeps just the best tagging of each word sequence, with each tag on its
// word's arc, by determinizing in <T,C>. `tagged` reads words and writes tags,
// and must be acyclic with a word on every arc. Returns nothing past the budget
// of DeterminizeWithin().
std::optional<fst::StdVectorFst> KeepBestTaggings(
    const fst::StdVectorFst& tagged, TagRecovery recovery, size_t budget);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_TAG_DETERMINIZE_H_
