#ifndef LEXIVOX_FRONTEND_AUDIO_SAMPLE_RING_H_
#define LEXIVOX_FRONTEND_AUDIO_SAMPLE_RING_H_

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace lexivox {

// A lock-free queue of samples from one thread to another. Samples that do not
// fit are lost, and as many zeros take their place, so the clock stays right.
class SampleRing {
 public:
  // Every count passed in must be a whole number of frames, as must `capacity`.
  explicit SampleRing(size_t capacity) : samples_(capacity) {}

  // For the writing thread. Neither waits nor allocates.
  void Write(const float* samples, size_t count) {
    num_owed_ -= Put(nullptr, num_owed_);
    Lose(count - (num_owed_ == 0 ? Put(samples, count) : 0));
  }

  // For the writing thread: notes samples that never arrived.
  void Lose(size_t count) {
    num_owed_ += count;
    num_lost_.fetch_add(count, std::memory_order_relaxed);
  }

  // For the reading thread. Replaces `samples` with all that are waiting.
  void Read(std::vector<float>* samples) {
    const uint64_t first = num_read_.load(std::memory_order_relaxed);
    samples->resize(num_written_.load(std::memory_order_acquire) - first);
    for (size_t i = 0; i < samples->size(); ++i)
      (*samples)[i] = samples_[(first + i) % samples_.size()];
    num_read_.store(first + samples->size(), std::memory_order_release);
  }

  // The number lost since the last call.
  uint64_t TakeNumLost() {
    return num_lost_.exchange(0, std::memory_order_relaxed);
  }

 private:
  // Writes what fits, zeros if `samples` is null, and returns how many did.
  size_t Put(const float* samples, size_t count) {
    const uint64_t first = num_written_.load(std::memory_order_relaxed);
    count = std::min(
        count,
        samples_.size() - (first - num_read_.load(std::memory_order_acquire)));
    for (size_t i = 0; i < count; ++i)
      samples_[(first + i) % samples_.size()] =
          samples == nullptr ? 0 : samples[i];
    num_written_.store(first + count, std::memory_order_release);
    return count;
  }

  std::vector<float> samples_;
  size_t num_owed_ = 0;
  std::atomic<uint64_t> num_written_{0};
  std::atomic<uint64_t> num_read_{0};
  std::atomic<uint64_t> num_lost_{0};
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_SAMPLE_RING_H_
