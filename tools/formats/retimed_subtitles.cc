#include "tools/formats/retimed_subtitles.h"

#include <algorithm>

#include "base/text_reader.h"
#include "graph/text/markup.h"
#include "tools/formats/subtitles.h"

namespace lexivox {
namespace {

using Kind = MarkupPiece::Kind;

constexpr double kMostSecondsOfWordlessCue = 3;

std::string Convert(const MarkupPiece& piece, bool as_vtt) {
  const std::string name = piece.kind == Kind::kTag ? piece.TagName() : "";
  if (name == "i" || name == "b" || name == "u")
    return (piece.source[1] == '/' ? "</" : "<") + name + ">";
  return EscapeCueText(piece.text, as_vtt);
}

std::string CueText(const SubtitleFile::Cue& cue, Span<Word> words,
                    bool was_vtt, bool as_vtt) {
  std::string text;
  std::string shown;
  for (const std::string& line : cue.lines) {
    std::string written;
    for (const MarkupPiece& piece : SplitMarkup(line, /*is_subtitle=*/true)) {
      shown += piece.text;
      if (was_vtt != as_vtt) {
        written += Convert(piece, as_vtt);
      } else if (!as_vtt || piece.kind != Kind::kTag ||
                 !piece.TagName().empty()) {
        written += piece.source;
      } else if (const size_t next = SplitProse(AsProse(shown)).size();
                 next < words.size()) {  // A time within the cue.
        written += "<" + CueTimestamp(words[next].start_seconds, true) + ">";
      }
    }
    shown += " ";
    if (!Trim(written).empty()) text += written + "\n";
  }
  return text;
}

}  // namespace

std::string RetimeSubtitles(const Script& script, Span<Word> words,
                            bool as_vtt) {
  const SubtitleFile& file = *script.subtitles;
  const bool is_same_format = file.is_vtt == as_vtt;
  std::string text = as_vtt && !file.is_vtt ? "WEBVTT\n\n" : "";
  double now = 0;
  size_t end = 0;
  for (size_t i = 0; i < file.cues.size(); ++i) {
    const SubtitleFile::Cue& cue = file.cues[i];
    const size_t first = end;
    while (end < words.size() && script.places[end].cue == i) ++end;
    double start = now;
    if (end > first) {
      start = words[first].start_seconds;
      now = words[end - 1].end_seconds;
    } else if (end < words.size()) {  // It shares the pause with its like.
      now += std::min(kMostSecondsOfWordlessCue,
                      (words[end].start_seconds - now) /
                          static_cast<double>(script.places[end].cue - i));
    } else {
      now += kMostSecondsOfWordlessCue;
    }
    if (is_same_format) text += cue.blocks_before;
    const std::string id = !as_vtt && (file.is_vtt || cue.id.empty())
                               ? std::to_string(i + 1)
                               : cue.id;
    text +=
        (id.empty() ? "" : id + "\n") + CueTimes(start, now, as_vtt) +
        (is_same_format && !cue.settings.empty() ? " " + cue.settings : "") +
        "\n" + CueText(cue, words.Slice(first, end), file.is_vtt, as_vtt) +
        "\n";
  }
  return is_same_format ? text + file.last_blocks : text;
}

}  // namespace lexivox
