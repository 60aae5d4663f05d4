#include "graph/text/written_text.h"

#include <algorithm>
#include <utility>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "graph/text/spoken_forms.h"

namespace lexivox {
namespace {

// Cuts "well--perhaps" and "so…yes" after the marks.
std::vector<std::u32string> SplitAtDashes(const std::u32string& field) {
  std::vector<std::u32string> pieces(1);
  for (size_t i = 0; i < field.size(); ++i) {
    const bool follows_run = i >= 2 && field[i - 1] == field[i - 2] &&
                             (field[i - 1] == U'-' || field[i - 1] == U'.');
    const bool follows_dash =
        i >= 1 && std::u32string_view(U"–—…").find(field[i - 1]) !=
                      std::u32string_view::npos;
    if ((follows_run || follows_dash) &&
        KindOf(field[i]) != CharacterKind::kPunctuation)
      pieces.emplace_back();
    pieces.back() += field[i];
  }
  return pieces;
}

}  // namespace

std::vector<WrittenWord> SplitProse(std::string_view line) {
  const auto is_spoken = [](char32_t character) {
    return KindOf(character) != CharacterKind::kPunctuation;
  };
  std::vector<WrittenWord> words;
  std::string leading;
  for (const std::string_view field : SplitFields(line)) {
    for (const std::u32string& piece : SplitAtDashes(ToCodePoints(field))) {
      const auto first = std::find_if(piece.begin(), piece.end(), is_spoken);
      const auto end =
          std::find_if(piece.rbegin(), piece.rend(), is_spoken).base();
      if (first != piece.end()) {
        words.push_back({std::exchange(leading, "") + ToUtf8(piece),
                         WithPlainApostrophes(
                             FoldCase(ToUtf8(std::u32string(first, end))))});
      } else if (words.empty()) {
        leading += ToUtf8(piece) + " ";
        continue;
      } else {
        words.back().written += " " + ToUtf8(piece);
      }
      const std::u32string marks(end, piece.end());
      words.back().ends_sentence |=
          marks.find_first_of(U"!?…") != std::u32string::npos ||
          (marks.find(U'.') != std::u32string::npos &&
           !IsAbbreviation(words.back().word));
    }
  }
  return words;
}

}  // namespace lexivox
