#include "python/native/audio.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "lexivox/lexivox.h"

namespace lexivox::python {

Audio::Audio(const nb::bytes& path, std::optional<int> pcm_rate_hz,
             std::optional<int> track)
    : path_(path.c_str(), path.size()),
      sample_rate_hz_(pcm_rate_hz),
      track_(track) {}

Audio::Audio(nb::handle samples, int sample_rate_hz)
    : sample_rate_hz_(sample_rate_hz), buffer_(HoldBuffer(samples)) {}

template <class Sample>
void Audio::ForEachBlockOf(float scale, const BlockHandler& handle) const {
  constexpr Py_ssize_t kBlockSamples = 4096;
  const Py_ssize_t size = buffer_->shape[0];
  const auto sample_at = [&](Py_ssize_t index) {
    Sample sample;  // The buffer need not be aligned.
    std::memcpy(
        &sample,
        static_cast<const char*>(buffer_->buf) + index * buffer_->strides[0],
        sizeof(sample));
    return scale * static_cast<float>(sample);
  };
  for (Py_ssize_t i = 0; std::is_floating_point_v<Sample> && i < size; ++i) {
    if (!std::isfinite(sample_at(i)))
      throw std::invalid_argument(
          "sample " + std::to_string(i) +
          " is NaN or infinite; replace it, as numpy.nan_to_num does");
  }
  std::vector<float> block;
  for (Py_ssize_t first = 0; first < size; first += kBlockSamples) {
    CheckSignals();
    block.clear();
    for (Py_ssize_t i = first; i < std::min(first + kBlockSamples, size); ++i)
      block.push_back(sample_at(i));
    handle(block, *sample_rate_hz_);
  }
}

void Audio::ForEachBlock(const BlockHandler& handle) const {
  if (!buffer_) {
    AudioReader reader(path_, {sample_rate_hz_, track_, KeepWarning});
    for (std::vector<float> block; reader.Read(&block); CheckSignals())
      handle(block, reader.sample_rate_hz());
  } else if (buffer_->itemsize == sizeof(int16_t)) {
    ForEachBlockOf<int16_t>(1.0F / 32768, handle);
  } else if (buffer_->itemsize == sizeof(float)) {
    ForEachBlockOf<float>(1, handle);
  } else {
    ForEachBlockOf<double>(1, handle);
  }
}

}  // namespace lexivox::python
