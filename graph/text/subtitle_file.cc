#include "graph/text/subtitle_file.h"

#include <algorithm>
#include <utility>

#include "base/text_reader.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

constexpr int kMostLinesBeforeCue = 5;
constexpr const char* kTimeCharacters = "0123456789:,. \t";

// What follows the times, if the line is one of times.
std::optional<std::string_view> SettingsOf(std::string_view line) {
  const size_t arrow = line.find_first_not_of(kTimeCharacters);
  const size_t tip = line.find('>');
  if (tip == std::string_view::npos || line.find(':') > arrow ||
      line.find_first_not_of("-–— ", arrow) != tip || tip == arrow)
    return std::nullopt;
  line.remove_prefix(tip + 1);
  return line.substr(
      std::min(line.find_first_not_of(kTimeCharacters), line.size()));
}

bool StartsVttBlock(std::string_view line) {
  const std::string_view first = SplitFields(line)[0];
  return first == "NOTE" || first == "STYLE" || first == "REGION";
}

}  // namespace

std::optional<SubtitleFile> ParseSubtitles(std::string_view text) {
  std::vector<std::string_view> lines = SplitAt(Trim(text), '\n');
  const size_t first_line_number =
      1 + std::count(text.data(), Trim(text).data(), '\n');
  lines.emplace_back();
  const auto is_blank = [&](size_t i) { return Trim(lines[i]).empty(); };
  const auto next_filled = [&](size_t i) {
    do {
      ++i;
    } while (i < lines.size() - 1 && is_blank(i));
    return i;
  };
  if (is_blank(0)) return std::nullopt;
  SubtitleFile file;
  file.is_vtt = FoldCase(SplitFields(lines[0])[0]) == "webvtt";
  // A title may stand before the first cue.
  size_t first_times = 0;
  for (int i = 0; i < kMostLinesBeforeCue && first_times + 1 < lines.size() &&
                  !SettingsOf(lines[first_times]);
       ++i)
    first_times = next_filled(first_times);
  if (!file.is_vtt && !SettingsOf(lines[first_times])) return std::nullopt;

  std::string id;
  std::string blocks;
  bool is_in_block = false;
  for (size_t i = 0; i + 1 < lines.size(); i = next_filled(i)) {
    const std::string_view line = Trim(lines[i]);
    const bool follows_blank = i == 0 || is_blank(i - 1);
    is_in_block &= !follows_blank;
    // SubRip's numbers are told from text even where blank lines are amiss.
    const bool is_id = file.is_vtt
                           ? follows_blank && i > 0 && SettingsOf(lines[i + 1])
                           : (i == 0 || line.find_first_not_of("0123456789") ==
                                            std::string_view::npos) &&
                                 SettingsOf(lines[next_filled(i)]);
    if (const std::optional<std::string_view> settings = SettingsOf(line)) {
      if (!blocks.empty() && !EndsWith(blocks, "\n\n")) blocks += '\n';
      file.cues.push_back({std::exchange(blocks, ""),
                           std::exchange(id, ""),
                           std::string(*settings),
                           {},
                           first_line_number + i});
      is_in_block = false;
    } else if (is_id) {
      id = line;
    } else if (is_in_block || file.cues.empty() ||
               (file.is_vtt && follows_blank && StartsVttBlock(line) &&
                (!file.cues.back().lines.empty() || lines[i - 1].empty()))) {
      is_in_block = true;
      blocks.append(lines[i]).append(is_blank(i + 1) ? "\n\n" : "\n");
    } else {
      file.cues.back().lines.emplace_back(lines[i]);
    }
  }
  file.last_blocks = blocks;
  return file;
}

}  // namespace lexivox
