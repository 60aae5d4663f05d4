#ifndef LEXIVOX_GRAPH_TEXT_SUBTITLE_FILE_H_
#define LEXIVOX_GRAPH_TEXT_SUBTITLE_FILE_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

// A SubRip or WebVTT file, with all that it holds but its times.
struct SubtitleFile {
  struct Cue {
    // What stands between the last cue and this: WebVTT's header, notes and
    // styles, each with a blank line after it.
    std::string blocks_before;
    std::string id;
    std::string settings;  // The rest of the line of times.
    std::vector<std::string> lines;
    size_t line_number;  // Of the line of times.
  };

  bool is_vtt = false;
  std::vector<Cue> cues;
  std::string last_blocks;
};

// Nothing if the text is neither. Its line ends must be '\n'.
std::optional<SubtitleFile> ParseSubtitles(std::string_view text);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_SUBTITLE_FILE_H_
