#include "graph/text/rolling_captions.h"

#include <algorithm>
#include <optional>

#include "base/unicode.h"
#include "graph/text/markup.h"
#include "graph/text/written_text.h"

namespace lexivox {
namespace {

struct ShownCue {
  std::vector<std::string> words;
  std::vector<size_t> line_starts;
  std::optional<OwnWords> underlined;
};

ShownCue Show(const SubtitleFile::Cue& cue, bool is_vtt) {
  ShownCue shown;
  for (const std::string& line : cue.lines) {
    shown.line_starts.push_back(shown.words.size());
    const auto words_before = [&](size_t end) {
      return SplitProse(WithoutMarkup(line.substr(0, end), is_vtt));
    };
    if (const size_t open = line.find("<u>"); open != std::string::npos)
      shown.underlined = {
          shown.words.size() + words_before(open).size(),
          shown.words.size() + words_before(line.find("</u>", open)).size()};
    for (WrittenWord& word : words_before(line.size()))
      shown.words.push_back(std::move(word.word));
  }
  return shown;
}

// The words with which a cue begins that are the last lines of the one before.
size_t CountRepeats(const ShownCue& before, const ShownCue& cue) {
  for (const size_t start : before.line_starts) {
    const size_t count = before.words.size() - start;
    if (count <= cue.words.size() &&
        std::equal(cue.words.data(), cue.words.data() + count,
                   before.words.data() + start))
      return count;
  }
  return 0;
}

}  // namespace

std::vector<OwnWords> FindOwnWords(const SubtitleFile& file) {
  std::vector<OwnWords> all;
  std::vector<OwnWords> rolled;
  std::vector<OwnWords> underlined;
  size_t num_rolled = 0;
  size_t num_underlined = 0;
  ShownCue before;
  for (const SubtitleFile::Cue& each : file.cues) {
    ShownCue cue = Show(each, file.is_vtt);
    const size_t size = cue.words.size();
    const size_t num_repeats = CountRepeats(before, cue);
    const bool is_same = size > 0 && cue.words == before.words;
    all.push_back({0, size});
    rolled.push_back({num_repeats, size});
    underlined.push_back(
        cue.underlined.value_or(OwnWords{is_same ? size : 0, size}));
    // A song's lines repeat too, but whole and in cues of their own.
    num_rolled += num_repeats > 0 && !is_same ? 1 : 0;
    num_underlined += is_same && cue.underlined ? 1 : 0;
    if (size > 0) before = std::move(cue);
  }
  const auto is_usual = [&](size_t count) {
    return count >= 2 && 4 * count >= file.cues.size();
  };
  if (is_usual(num_underlined)) return underlined;
  return is_usual(num_rolled) ? rolled : all;
}

}  // namespace lexivox
