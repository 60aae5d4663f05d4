#ifndef LEXIVOX_BASE_PARALLEL_H_
#define LEXIVOX_BASE_PARALLEL_H_

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <future>
#include <vector>

namespace lexivox {

// Calls work(i) for each i below `count`, in any order. After an exception no
// more calls start, and it is thrown here.
template <class Work>
void ParallelFor(size_t count, size_t num_threads, const Work& work) {
  std::atomic<size_t> next{0};
  const auto run = [&] {
    try {
      for (size_t i = next++; i < count; i = next++) work(i);
    } catch (...) {
      next = count;
      throw;
    }
  };
  std::vector<std::future<void>> helpers;
  for (size_t i = 1; i < std::min(num_threads, count); ++i)
    helpers.push_back(std::async(std::launch::async, run));
  run();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace lexivox

#endif  // LEXIVOX_BASE_PARALLEL_H_
