#ifndef LEXIVOX_DECODER_COMMANDS_ALIASES_H_
#define LEXIVOX_DECODER_COMMANDS_ALIASES_H_

#include <vector>

#include "decoder/lattice/lattice.h"
#include "decoder/search/phone_alignment.h"

namespace lexivox {

// A list may spell one sentence in several ways, as with "ten" and "10", and
// then neither is a doubt about the other. For each word of the path, this
// gives the lattice's words that take its place in sentences with the very same
// phones.
std::vector<std::vector<WordId>> FindAliases(WordPath path,
                                             const Lattice& lattice);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_COMMANDS_ALIASES_H_
