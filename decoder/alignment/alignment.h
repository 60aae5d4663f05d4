#ifndef LEXIVOX_DECODER_ALIGNMENT_ALIGNMENT_H_
#define LEXIVOX_DECODER_ALIGNMENT_ALIGNMENT_H_

#include <string>
#include <vector>

#include "base/error.h"
#include "graph/text/script.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// A result ends at a pause this long.
inline constexpr double kPauseSeconds = 0.5;

// Where the words of a script are in a recording.
struct Alignment {
  struct Token {
    bool is_spoken = false;
    bool is_unknown = false;  // It has no pronunciation, and fits any speech.
    Word word;                // With times only if it is spoken.
    // See HeardRecording::Misfit(). Only if the aligner was asked for it.
    double misfit = 0;
  };

  // Speech that is not in the text.
  struct OtherSpeech {
    size_t num_tokens_before;
    double start_seconds;
    double end_seconds;
  };

  std::vector<Token> tokens;  // By word of the script.
  std::vector<OtherSpeech> other_speech;
  // In alphabetical order.
  std::vector<std::string> guessed_words;
  std::vector<std::string> unpronounceable_words;
};

// Throws, naming the text, if that is of some other audio.
void CheckMatch(const Script& script, const Alignment& alignment,
                const std::string& text_name);
// Of the gaps and of the words that the dictionary lacks.
void WarnOfFaults(const Script& script, const Alignment& alignment,
                  const std::string& text_name, const WarningHandler& warn);
// A result for each gap, and for each sentence or part of one between pauses.
std::vector<Result> ToResults(const Script& script, const Alignment& alignment);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_ALIGNMENT_H_
