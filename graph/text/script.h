#ifndef LEXIVOX_GRAPH_TEXT_SCRIPT_H_
#define LEXIVOX_GRAPH_TEXT_SCRIPT_H_

#include <optional>
#include <string>
#include <vector>

#include "graph/text/subtitle_file.h"
#include "graph/text/written_text.h"

namespace lexivox {

// What people write down of a recording: prose, dialogue or subtitles, without
// its markup.
struct Script {
  struct Place {
    size_t line_number;
    size_t cue;  // Of the subtitles, if it is those.
    bool starts_sentence;
    // In a speaker's label or in brackets, which mostly nobody says.
    bool is_aside;
  };

  std::vector<WrittenWord> words;
  std::vector<Place> places;  // By word.
  std::optional<SubtitleFile> subtitles;
};

// Takes the bytes of a text file. Throws if it has no words.
Script ReadScript(const std::string& bytes, const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_SCRIPT_H_
