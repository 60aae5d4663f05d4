#include "tools/program/progress_log.h"

#include "tools/program/console.h"

namespace lexivox {

ProgressLog::~ProgressLog() { ShowStatus(""); }

void ProgressLog::Update(std::string_view step, double share) {
  const std::lock_guard<std::mutex> lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (now - last_shown_ <
      std::chrono::milliseconds(HasTerminal() ? 200 : 30000))
    return;
  last_shown_ = now;
  (HasTerminal() ? ShowStatus
                 : PrintNote)(fmt::format("{}: {:.0f}%", step, 100 * share));
}

}  // namespace lexivox
