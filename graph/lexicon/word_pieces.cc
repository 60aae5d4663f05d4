#include "graph/lexicon/word_pieces.h"

#include <algorithm>

#include "base/unicode.h"

namespace lexivox {
namespace {

bool IsHyphen(char32_t character) {
  return std::u32string_view(U"-‐‑་").find(character) !=
         std::u32string_view::npos;
}

// With both ends.
std::vector<size_t> PlacesToCut(const std::u32string& word,
                                bool cuts_at_signs) {
  const auto parts_words = [&](char32_t character) {
    return IsUnspaced(character) ||
           (cuts_at_signs && (IsHyphen(character) || character == U'\''));
  };
  std::vector<size_t> places = {0};
  for (size_t i = 1; i < word.size(); ++i) {
    if (!ClingsToLetter(word[i]) &&
        (parts_words(word[i - 1]) || parts_words(word[i])))
      places.push_back(i);
  }
  places.push_back(word.size());
  return places;
}

}  // namespace

std::vector<WordPiece> CutIntoPieces(
    std::string_view word, bool cuts_at_signs,
    const std::function<bool(const std::string& piece)>& knows) {
  constexpr size_t kMostJoined = 16;
  constexpr size_t kDroppedCost = 1;
  constexpr size_t kKnownCost = 4;
  constexpr size_t kUnknownCost = 12;
  const std::u32string characters = ToCodePoints(word);
  const std::vector<size_t> places = PlacesToCut(characters, cuts_at_signs);
  struct Way {
    size_t cost;
    size_t from;
    WordPiece last;
  };
  std::vector<Way> best = {{0, 0, {}}};  // To each place.
  for (size_t end = 1; end < places.size(); ++end) {
    const auto text_from = [&](size_t first) {
      return ToUtf8(
          characters.substr(places[first], places[end] - places[first]));
    };
    const bool is_dropped =
        cuts_at_signs && IsHyphen(characters[places[end - 1]]);
    Way way{best.back().cost + (is_dropped ? kDroppedCost : kUnknownCost),
            end - 1,
            {is_dropped ? "" : text_from(end - 1), is_dropped}};
    // Of two ways that cost the same, that with the longer last word is right
    // more often.
    for (size_t first = end; first-- > end - std::min(end, kMostJoined);) {
      if (best[first].cost + kKnownCost <= way.cost && knows(text_from(first)))
        way = {best[first].cost + kKnownCost, first, {text_from(first), true}};
    }
    best.push_back(std::move(way));
  }
  std::vector<WordPiece> pieces;
  bool is_in_unknown_run = false;
  for (size_t at = best.size() - 1; at > 0; at = best[at].from) {
    const WordPiece& piece = best[at].last;
    if (is_in_unknown_run && !piece.is_known) {
      pieces.back().text.insert(0, piece.text);
    } else if (!piece.text.empty()) {
      pieces.push_back(piece);
    }
    is_in_unknown_run = !piece.is_known;
  }
  std::reverse(pieces.begin(), pieces.end());
  return pieces;
}

}  // namespace lexivox
