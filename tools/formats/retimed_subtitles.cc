#include "tools/formats/retimed_subtitles.h"

#include <algorithm>
#include <cmath>

#include "base/text_reader.h"
#include "graph/text/markup.h"
#include "graph/text/written_text.h"
#include "tools/formats/subtitles.h"

namespace lexivox {
namespace {

using Kind = MarkupPiece::Kind;

constexpr double kMostSecondsOfWordlessCue = 3;

std::string Convert(const MarkupPiece& piece, bool as_vtt) {
  const std::string name = piece.kind == Kind::kTag ? piece.TagName() : "";
  if (name == "br" || piece.source == "\\N") return "\n";
  if (name == "i" || name == "b" || name == "u")
    return (piece.source[1] == '/' ? "</" : "<") + name + ">";
  return EscapeCueText(piece.text, as_vtt);
}

ptrdiff_t CountLetters(std::string_view text) {
  const std::vector<CharacterKind> kinds = KindsOf(ToCodePoints(text));
  return std::count_if(kinds.begin(), kinds.end(), [](CharacterKind kind) {
    return kind != CharacterKind::kPunctuation;
  });
}

// Which of its own words follows a cue's first part. It goes by letters, as a
// dictionary may have cut the words otherwise.
size_t NextWord(const std::string& shown, OwnWords own, Span<Word> words) {
  const std::vector<WrittenWord> before = SplitProse(AsProse(shown));
  ptrdiff_t num_letters = 0;
  for (size_t i = own.first; i < before.size(); ++i)
    num_letters += CountLetters(before[i].written);
  size_t next = 0;
  while (next < words.size() && num_letters > 0)
    num_letters -= CountLetters(words[next++].text);
  return next;
}

std::string CueText(const SubtitleFile::Cue& cue, OwnWords own,
                    Span<Word> words, bool was_vtt, bool as_vtt) {
  std::string text;
  std::string shown;
  for (const std::string& line : cue.lines) {
    std::string written;
    for (const MarkupPiece& piece : SplitMarkup(line, was_vtt)) {
      shown += piece.text;
      if (was_vtt != as_vtt) {
        written += Convert(piece, as_vtt);
      } else if (!as_vtt || piece.kind != Kind::kTag ||
                 !piece.TagName().empty() || piece.source[1] == '!') {
        written += piece.source;
      } else if (const size_t next = NextWord(shown, own, words);
                 next < words.size()) {  // A time within the cue.
        written += "<" + CueTimestamp(words[next].start_seconds, true) + ">";
      }
    }
    shown += " ";
    for (const std::string_view part : SplitAt(written, '\n')) {
      if (!Trim(part).empty()) text.append(part).append("\n");
    }
  }
  return text;
}

struct TimedCue {
  Span<Word> words;
  double start_seconds;
  double end_seconds;
};

// Cues without words share the pause that they stand in.
std::vector<TimedCue> TimeCues(const Script& script, Span<Word> words) {
  std::vector<TimedCue> cues;
  size_t end = 0;
  for (size_t i = 0; i < script.subtitles->cues.size(); ++i) {
    const size_t first = end;
    while (end < words.size() && script.places[end].cue == i) ++end;
    if (end > first) {
      cues.push_back({words.Slice(first, end), words[first].start_seconds,
                      words[end - 1].end_seconds});
      continue;
    }
    const bool is_last = end == words.size();
    const double until = is_last ? HUGE_VAL : words[end].start_seconds;
    // One that only shows words again needs no time of its own.
    if (i > 0 && !cues.back().words.empty() && script.own_words[i].end == 0)
      MakeRoomBefore(until, cues.back().start_seconds,
                     &cues.back().end_seconds);
    const double now = i == 0 ? 0 : cues.back().end_seconds;
    const auto num_sharing =
        static_cast<double>(is_last ? 1 : script.places[end].cue - i);
    cues.push_back({{},
                    now,
                    now + std::min(kMostSecondsOfWordlessCue,
                                   (until - now) / num_sharing)});
  }
  return cues;
}

}  // namespace

void MakeRoomBefore(double until, double start_seconds, double* end_seconds) {
  constexpr double kLeastSeconds = 0.3;
  *end_seconds = std::min(
      *end_seconds,
      std::max(until - kLeastSeconds, (start_seconds + *end_seconds) / 2));
}

std::string RetimeSubtitles(const Script& script, Span<Word> words,
                            bool as_vtt) {
  const SubtitleFile& file = *script.subtitles;
  const bool is_same_format = file.is_vtt == as_vtt;
  std::string text = as_vtt && !file.is_vtt ? "WEBVTT\n\n" : "";
  const std::vector<TimedCue> timed = TimeCues(script, words);
  for (size_t i = 0; i < file.cues.size(); ++i) {
    const SubtitleFile::Cue& cue = file.cues[i];
    if (is_same_format) text += cue.blocks_before;
    const std::string id = !as_vtt && (file.is_vtt || cue.id.empty())
                               ? std::to_string(i + 1)
                               : cue.id;
    text +=
        (id.empty() ? "" : id + "\n") +
        CueTimes(timed[i].start_seconds, timed[i].end_seconds, as_vtt) +
        (is_same_format && !cue.settings.empty() ? " " + cue.settings : "") +
        "\n" +
        CueText(cue, script.own_words[i], timed[i].words, file.is_vtt, as_vtt) +
        "\n";
  }
  return is_same_format ? text + file.last_blocks : text;
}

}  // namespace lexivox
