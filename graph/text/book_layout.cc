#include "graph/text/book_layout.h"

#include <algorithm>
#include <string>

#include "base/text_reader.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

using Lines = std::vector<std::string_view>;

// Nobody wraps at fewer columns.
constexpr size_t kLeastWrapWidth = 30;

enum class LicenceMark { kNone, kBookStarts, kBookEnds };

LicenceMark MarkOf(std::string_view line) {
  line = Trim(line);
  if (!StartsWith(line, "*") && !StartsWith(line, "End of "))
    return LicenceMark::kNone;
  const std::string folded = FoldCase(line);
  const auto has = [&](const char* words) {
    return folded.find(words) != std::string::npos;
  };
  if (StartsWith(folded, "*end") && has("small print"))
    return LicenceMark::kBookStarts;
  if (!has("project gutenberg")) return LicenceMark::kNone;
  const std::string_view words =
      std::string_view{folded}.substr(folded.find_first_not_of("* "));
  if (StartsWith(words, "start of")) return LicenceMark::kBookStarts;
  return StartsWith(words, "end of") ? LicenceMark::kBookEnds
                                     : LicenceMark::kNone;
}

// Blanks the lines outside the books, of which a file may hold several.
void BlankLicences(Lines* lines) {
  auto last_mark = lines->begin();
  LicenceMark state = LicenceMark::kNone;
  for (auto line = lines->begin(); line != lines->end(); ++line) {
    const LicenceMark mark = MarkOf(*line);
    if (mark == LicenceMark::kNone) continue;
    const bool follows_book =
        state == LicenceMark::kBookStarts ||
        (state == LicenceMark::kNone && mark == LicenceMark::kBookEnds);
    std::fill(follows_book ? line : last_mark, line + 1, std::string_view());
    last_mark = line;
    state = mark;
  }
  if (state == LicenceMark::kBookEnds)
    std::fill(last_mark, lines->end(), std::string_view());
}

// The length from which a line counts as full, or 0 if the text is not wrapped.
// Wrapped prose has punctuation, but not where most of its full lines end.
size_t FullLineLength(const Lines& lines) {
  constexpr size_t kMostLinesForEachMark = 8;
  std::vector<size_t> lengths;
  for (const std::string_view line : lines) {
    if (!Trim(line).empty()) lengths.push_back(Trim(line).size());
  }
  if (lengths.empty()) return 0;
  const auto width =
      lengths.begin() + static_cast<ptrdiff_t>(lengths.size() * 9 / 10);
  std::nth_element(lengths.begin(), width, lengths.end());
  const size_t full_length = std::max(kLeastWrapWidth, *width * 2 / 3);
  size_t num_marked = 0;
  size_t num_closed = 0;
  size_t num_open = 0;
  for (size_t i = 0; i < lines.size(); ++i) {
    const std::string_view line = Trim(lines[i]);
    const size_t mark = line.find_last_of(".!?");
    num_marked += mark != std::string_view::npos ? 1 : 0;
    if (line.size() < full_length || i + 1 == lines.size() ||
        Trim(lines[i + 1]).empty())
      continue;
    ++(mark == line.size() - 1 ? num_closed : num_open);
  }
  const bool is_wrapped = num_open > num_closed &&
                          num_marked * kMostLinesForEachMark >= lengths.size();
  return is_wrapped ? full_length : 0;
}

void AddWithoutNotes(std::string_view passage, Lines* passages) {
  for (size_t open = 0; (open = passage.find('[')) != std::string_view::npos;) {
    passages->push_back(passage.substr(0, open));
    passage.remove_prefix(
        std::min(passage.find(']', open), passage.size() - 1) + 1);
  }
  passages->push_back(passage);
}

}  // namespace

Passages SplitIntoPassages(std::string_view text) {
  Lines lines = SplitAt(text, '\n');
  BlankLicences(&lines);
  const size_t full_length = FullLineLength(lines);
  if (full_length == 0) return {std::move(lines), false};
  Passages passages{{}, true};
  for (size_t i = 0; i < lines.size(); ++i) {
    const char* begin = lines[i].data();
    while (Trim(lines[i]).size() >= full_length && i + 1 < lines.size() &&
           !Trim(lines[i + 1]).empty())
      ++i;
    AddWithoutNotes(
        {begin, static_cast<size_t>(lines[i].data() - begin) + lines[i].size()},
        &passages.texts);
  }
  return passages;
}

}  // namespace lexivox
