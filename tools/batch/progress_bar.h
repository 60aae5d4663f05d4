#ifndef LEXIVOX_TOOLS_BATCH_PROGRESS_BAR_H_
#define LEXIVOX_TOOLS_BATCH_PROGRESS_BAR_H_

#include <chrono>
#include <mutex>
#include <vector>

#include "tools/batch/recordings.h"

namespace lexivox {

// Shows on a terminal how far a batch is, weighing recordings by file size.
class ProgressBar {
 public:
  explicit ProgressBar(const std::vector<Recording>& recordings);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  // Takes a recording out of the total.
  void Skip(size_t recording);
  void Update(size_t recording, double fraction);

 private:
  using Clock = std::chrono::steady_clock;

  std::mutex mutex_;
  std::vector<double> weights_;  // Empty if there is no terminal.
  std::vector<double> fractions_;
  double total_ = 0;
  double done_ = 0;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_shown_ = start_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_PROGRESS_BAR_H_
