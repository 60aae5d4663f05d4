#ifndef LEXIVOX_TRAINING_WORKERS_H_
#define LEXIVOX_TRAINING_WORKERS_H_

#include <atomic>
#include <functional>
#include <string_view>

#include "base/parallel.h"

namespace lexivox {

// The threads that train, and who hears how far they are. Whatever they compute
// is cut into parts that do not depend on their number, so neither do results.
struct Workers {
  size_t num_threads = 1;
  // Called from any thread, with a share from 0 to 1.
  std::function<void(std::string_view step, double share)> on_progress =
      [](std::string_view, double) {};

  template <class Work>
  void ForEach(std::string_view step, size_t count, const Work& work) const {
    std::atomic<size_t> num_done{0};
    ParallelFor(count, num_threads, [&](size_t i) {
      work(i);
      on_progress(step,
                  static_cast<double>(++num_done) / static_cast<double>(count));
    });
  }
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_WORKERS_H_
