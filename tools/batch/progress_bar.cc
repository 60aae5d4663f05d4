#include "tools/batch/progress_bar.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "tools/program/console.h"

namespace lexivox {

ProgressBar::ProgressBar(const std::vector<Recording>& recordings)
    : fractions_(recordings.size()) {
  if (!HasTerminal()) return;
  for (const Recording& recording : recordings) {
    std::error_code error;
    const uintmax_t size = std::filesystem::file_size(recording.path, error);
    weights_.push_back(error ? 0 : static_cast<double>(size));
    total_ += weights_.back();
  }
}

ProgressBar::~ProgressBar() { ShowStatus(""); }

void ProgressBar::Skip(size_t recording) {
  if (weights_.empty()) return;
  const std::lock_guard<std::mutex> lock(mutex_);
  total_ -= weights_[recording];
  weights_[recording] = 0;
}

void ProgressBar::Update(size_t recording, double fraction) {
  constexpr size_t kWidth = 30;
  if (weights_.empty()) return;
  const std::lock_guard<std::mutex> lock(mutex_);
  done_ += weights_[recording] * (fraction - fractions_[recording]);
  fractions_[recording] = fraction;
  const Clock::time_point now = Clock::now();
  if (done_ <= 0 || now - last_shown_ < std::chrono::milliseconds(200)) return;
  last_shown_ = now;
  const double share = std::min(done_ / total_, 1.0);
  const int64_t seconds_left =
      std::llround(std::chrono::duration<double>(now - start_).count() *
                   (1 - share) / share);
  ShowStatus(fmt::format("[{:<{}}] {:3.0f}%  {}:{:02} left",
                         std::string(static_cast<size_t>(share * kWidth), '#'),
                         kWidth, 100 * share, seconds_left / 60,
                         seconds_left % 60));
}

}  // namespace lexivox
