#include "graph/text/written_text.h"

#include <algorithm>
#include <utility>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "graph/text/form_matcher.h"
#include "graph/text/spoken_forms.h"

namespace lexivox {
namespace {

// Where no spaces are written, punctuation still parts words.
bool PartsUnspacedWords(const std::u32string& field,
                        const std::vector<CharacterKind>& kinds, size_t at) {
  const auto opens = [&](size_t i) {
    return std::u32string_view(U"([{“‘（【「『《〈").find(field[i]) !=
           std::u32string_view::npos;
  };
  if (at == 0 || opens(at - 1)) return false;
  if (kinds[at - 1] != CharacterKind::kPunctuation)
    return opens(at) && IsUnspaced(field[at - 1]);
  const bool is_full_width = field[at - 1] >= U'、';
  if (opens(at)) return is_full_width;
  return kinds[at] != CharacterKind::kPunctuation &&
         (IsUnspaced(field[at]) || (at > 1 && IsUnspaced(field[at - 2])) ||
          std::u32string_view(U"，。、；：！？").find(field[at - 1]) !=
              std::u32string_view::npos);
}

// Cuts "well--perhaps" and "so…yes" after the marks.
std::vector<std::u32string> SplitAtDashes(const std::u32string& field) {
  const std::vector<CharacterKind> kinds = KindsOf(field);
  std::vector<std::u32string> pieces(1);
  bool has_word = false;
  for (size_t i = 0; i < field.size(); ++i) {
    const bool follows_run = i >= 2 && field[i - 1] == field[i - 2] &&
                             (field[i - 1] == U'-' || field[i - 1] == U'.');
    const bool follows_dash =
        i >= 1 && std::u32string_view(U"–—…").find(field[i - 1]) !=
                      std::u32string_view::npos;
    if (((follows_run || follows_dash) &&
         kinds[i] != CharacterKind::kPunctuation) ||
        (PartsUnspacedWords(field, kinds, i) && has_word))
      pieces.emplace_back();
    pieces.back() += field[i];
    has_word |= kinds[i] != CharacterKind::kPunctuation;
  }
  return pieces;
}

// Without the punctuation at its two ends. It ends at 0 if that is all there
// is.
std::pair<size_t, size_t> SpokenRange(const std::u32string& piece) {
  const std::vector<CharacterKind> kinds = KindsOf(piece);
  const auto is_spoken = [](CharacterKind kind) {
    return kind != CharacterKind::kPunctuation;
  };
  size_t first =
      std::find_if(kinds.begin(), kinds.end(), is_spoken) - kinds.begin();
  size_t end =
      kinds.rend() - std::find_if(kinds.rbegin(), kinds.rend(), is_spoken);
  if (first >= end) return {first, end};
  const auto is_at = [&](size_t index, std::u32string_view set) {
    return index < piece.size() &&
           set.find(piece[index]) != std::u32string_view::npos;
  };
  // These change the meaning: "-5", ".5", "#1", "C#".
  if (is_at(first, U"0123456789$£€") && is_at(first - 1, U"-−.#") &&
      (first == 1 || is_at(first - 2, U"([\"“")))
    --first;
  if (end == first + 1 && is_at(end, U"#")) ++end;
  return {first, end};
}

}  // namespace

std::vector<WrittenWord> SplitProse(std::string_view line) {
  std::vector<WrittenWord> words;
  std::string leading;
  for (const std::string_view field : SplitFields(line)) {
    for (const std::u32string& piece : SplitAtDashes(ToCodePoints(field))) {
      const auto [first, end] = SpokenRange(piece);
      if (first < end) {
        const std::string core = ToUtf8(piece.substr(first, end - first));
        if (!words.empty() && words.back().trailing() == "." &&
            HasDigit(core) && IsListedWord(words.back().word))
          words.back().ends_sentence = false;  // As in "No. 5".
        const size_t begin =
            leading.size() + ToUtf8(piece.substr(0, first)).size();
        words.push_back({std::exchange(leading, "") + ToUtf8(piece),
                         WithPlainApostrophes(LowerCase(core)), begin,
                         begin + core.size()});
      } else if (words.empty()) {
        leading += ToUtf8(piece) + " ";
        continue;
      } else {
        words.back().written += " " + ToUtf8(piece);
      }
      const std::u32string marks = piece.substr(end);
      words.back().ends_sentence |=
          marks.find_first_of(kSureEndMarks) != std::u32string::npos ||
          (marks.find(U'.') != std::u32string::npos &&
           !IsAbbreviation(words.back().word));
    }
  }
  return words;
}

}  // namespace lexivox
