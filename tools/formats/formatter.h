#ifndef LEXIVOX_TOOLS_FORMATS_FORMATTER_H_
#define LEXIVOX_TOOLS_FORMATS_FORMATTER_H_

#include <memory>
#include <string>
#include <vector>

#include "lexivox/lexivox.h"

namespace lexivox {

// What a formatter writes about.
struct Subject {
  std::string id;
  int num_split_channels = 0;  // 0 if the channels were mixed.
  int first_channel = 0;   // Which of the recording's the first split one is.
  bool has_slots = false;  // Its grammar has tags.
  bool has_sentences = false;  // Its words were made readable.

  bool is_split() const { return num_split_channels > 0; }
  // What people call it, from 1.
  int NumberOf(int channel) const { return first_channel + channel + 1; }
  // For formats that have no other place for the channel.
  std::string IdOfChannel(int channel) const;
};

// A segment of a recording, with its text and where the words of that are.
// Times are on the recording's clock.
struct AlignedSegment {
  std::string speaker;  // It may be empty.
  double start_seconds = 0;
  double end_seconds = 0;
  std::string text;
  std::vector<Result> results;
};

// Turns one recording's results into text, a piece at a time. They come in the
// order of their starts.
class Formatter {
 public:
  virtual ~Formatter() = default;

  virtual std::string Begin() { return ""; }
  // Of the results that follow, for formats that have a place for it.
  virtual void SetSpeaker(const std::string& /*name*/) {}
  // Channels count from 0.
  virtual std::string Add(const Result& result, int channel) = 0;
  virtual std::string End(double /*duration_seconds*/) { return ""; }
};

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_FORMATTER_H_
