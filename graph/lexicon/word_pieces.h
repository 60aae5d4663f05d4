#ifndef LEXIVOX_GRAPH_LEXICON_WORD_PIECES_H_
#define LEXIVOX_GRAPH_LEXICON_WORD_PIECES_H_

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

struct WordPiece {
  std::string text;
  bool is_known;
};

// Cuts a word into the fewest that a dictionary knows, and runs of what it does
// not. It may cut within a script that has no spaces, and if `cuts_at_signs`,
// on either side of a hyphen or an apostrophe, as in "d'un" or "a-t-il". A
// hyphen that no piece needs is dropped.
std::vector<WordPiece> CutIntoPieces(
    std::string_view word, bool cuts_at_signs,
    const std::function<bool(const std::string& piece)>& knows);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_WORD_PIECES_H_
