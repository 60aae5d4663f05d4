#include "frontend/audio/byte_stream.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>

namespace lexivox {

ByteStream::ByteStream(File file, uint64_t offset) : file_(std::move(file)) {
  lseek(file_.descriptor(), static_cast<off_t>(offset), SEEK_SET);
}

void ByteStream::ReadMore() {
  constexpr size_t kMostAtOnce = size_t{1} << 15;
  buffer_.erase(0, std::exchange(num_skipped_, 0));
  const size_t num_kept = buffer_.size();
  buffer_.resize(num_kept + kMostAtOnce);
  buffer_.resize(num_kept + file_.ReadSome(&buffer_[num_kept], kMostAtOnce));
  has_met_end_ = buffer_.size() == num_kept;
}

std::string_view ByteStream::Peek(size_t count) {
  while (waiting().size() < count && !has_met_end_) ReadMore();
  return waiting().substr(0, count);
}

bool ByteStream::ReadSoon() {
  constexpr int kWaitMilliseconds = 100;
  if (has_met_end_) return true;
  pollfd request{file_.descriptor(), POLLIN, 0};
  if (poll(&request, 1, kWaitMilliseconds) <= 0) return false;
  ReadMore();
  return true;
}

uint64_t ByteStream::Skip(uint64_t count) {
  uint64_t left = count;
  while (left > 0 && !Peek(1).empty()) {
    const size_t step = std::min<uint64_t>(left, waiting().size());
    num_skipped_ += step;
    left -= step;
  }
  return count - left;
}

}  // namespace lexivox
