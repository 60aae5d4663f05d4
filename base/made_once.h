#ifndef LEXIVOX_BASE_MADE_ONCE_H_
#define LEXIVOX_BASE_MADE_ONCE_H_

#include <memory>
#include <mutex>

namespace lexivox {

// A part of an immutable object that is made only if it is asked for, by any
// thread. A copy starts without it.
template <class T>
class MadeOnce {
 public:
  MadeOnce() = default;
  MadeOnce(const MadeOnce& /*other*/) {}
  MadeOnce& operator=(const MadeOnce&) = delete;

  // If `make` throws, the next call tries again.
  template <class Make>
  std::shared_ptr<const T> Get(const Make& make) const {
    const std::lock_guard lock(mutex_);
    if (!value_) value_ = make();
    return value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const T> value_;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_MADE_ONCE_H_
