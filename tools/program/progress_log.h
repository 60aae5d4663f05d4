#ifndef LEXIVOX_TOOLS_PROGRAM_PROGRESS_LOG_H_
#define LEXIVOX_TOOLS_PROGRAM_PROGRESS_LOG_H_

#include <chrono>
#include <mutex>
#include <string_view>

namespace lexivox {

// Shows how far long work is: in the status line of a terminal, or else as a
// line every half minute, so that quick work says nothing.
class ProgressLog {
 public:
  ProgressLog() = default;
  ProgressLog(const ProgressLog&) = delete;
  ProgressLog& operator=(const ProgressLog&) = delete;
  ~ProgressLog();

  // From any thread. `share` runs from 0 to 1.
  void Update(std::string_view step, double share);

 private:
  using Clock = std::chrono::steady_clock;

  std::mutex mutex_;
  Clock::time_point last_shown_ = Clock::now();
};

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_PROGRAM_PROGRESS_LOG_H_
