#ifndef LEXIVOX_GRAPH_TEXT_TEXT_GRID_FILE_H_
#define LEXIVOX_GRAPH_TEXT_TEXT_GRID_FILE_H_

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace lexivox {

// What one speaker says in a TextGrid of Praat.
struct SpeakerTier {
  struct Interval {
    double start_seconds;
    double end_seconds;
    std::string text;
    size_t line_number;
  };

  std::string name;
  bool names_speaker = true;        // "words" and the like do not.
  std::vector<Interval> intervals;  // Those that have a text.
};

// These take decoded text.
bool IsTextGrid(std::string_view text);
// Reads the long or the short form. It passes over tiers of points and of
// phones, and with a warning those of notes and translations. The words of an
// earlier alignment are joined into utterances, unless those have a tier.
std::vector<SpeakerTier> ParseTextGrid(std::string_view text,
                                       const std::string& name,
                                       const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_TEXT_GRID_FILE_H_
