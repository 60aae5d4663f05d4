#ifndef LEXIVOX_TOOLS_BATCH_DOUBT_REPORT_H_
#define LEXIVOX_TOOLS_BATCH_DOUBT_REPORT_H_

#include <string>
#include <vector>

#include "decoder/alignment/alignment.h"

namespace lexivox {

// How far a recording's alignment deserves a second look.
struct Doubt {
  enum class Status { kAligned, kFailed, kUnrated };

  std::string recording;
  Status status = Status::kUnrated;
  double share = 0;  // Of its words that may be wrong or lacking, from 0 to 1.
  size_t num_words = 0;
  size_t num_unspoken = 0;
  double other_seconds = 0;
  double worst_seconds = 0;  // Where to look first.
  std::string remark;        // What is there.
  std::vector<std::string> guessed_words;
  std::vector<std::string> unpronounceable_words;
};

// The alignment must have misfits.
Doubt RateAlignment(const Script& script, const Alignment& alignment);

// A run that resumes reads back what an earlier one found in each part of a
// recording. None if these are not such bytes.
std::string DoubtsToBytes(const std::vector<Doubt>& doubts);
std::vector<Doubt> ParseDoubts(const std::string& bytes);

// Tables with tabs: the recordings, most doubtful first, and the guessed words.
std::string DoubtReport(std::vector<Doubt> doubts);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_DOUBT_REPORT_H_
