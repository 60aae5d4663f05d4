#ifndef LEXIVOX_GRAPH_TEXT_SCRIPT_H_
#define LEXIVOX_GRAPH_TEXT_SCRIPT_H_

#include <optional>
#include <string>
#include <vector>

#include "graph/text/rolling_captions.h"
#include "graph/text/written_text.h"

namespace lexivox {

// What people write down of a recording: prose, dialogue, subtitles or the
// intervals of a TextGrid, without its markup.
struct Script {
  struct Place {
    size_t line_number;
    size_t cue;  // Of the subtitles, if it is those.
    bool starts_sentence;
    // In a speaker's label or in brackets, which mostly nobody says.
    bool is_aside;
    // An aside that may as well be speech, such as "He said:" or a clause in
    // round brackets.
    bool is_doubtful = false;
  };

  std::vector<WrittenWord> words;
  std::vector<Place> places;  // By word.
  std::optional<SubtitleFile> subtitles;
  std::vector<OwnWords> own_words;  // By cue.
};

// Takes the bytes of a text file.
Script ParseScript(const std::string& bytes, const std::string& name,
                   const WordSplitter& split = SplitProse);
// The same, but it throws if there are no words.
Script ReadScript(const std::string& bytes, const std::string& name,
                  const WordSplitter& split = SplitProse);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_SCRIPT_H_
