#include "python/native/audio.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "lexivox/lexivox.h"

namespace lexivox::python {

Audio::Audio(std::string path, std::string name, std::optional<int> pcm_rate_hz,
             std::optional<int> track)
    : path_(std::move(path)),
      name_(std::move(name)),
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

std::string Audio::Renamed(std::string message) const {
  const size_t at = message.find(path_);
  return at == std::string::npos ? message
                                 : message.replace(at, path_.size(), name_);
}

void Audio::ReadFile(const BlockHandler& handle) const {
  const auto warn = [&](const std::string& message) {
    KeepWarning(Renamed(message));
  };
  try {
    AudioReader reader(path_, {sample_rate_hz_, track_, warn});
    for (std::vector<float> block; reader.Read(&block); CheckSignals())
      handle(block, reader.sample_rate_hz());
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(Renamed(error.what()));
  }
}

void Audio::ForEachBlock(const BlockHandler& handle) const {
  if (!buffer_) {
    ReadFile(handle);
  } else if (buffer_->itemsize == sizeof(int16_t)) {
    ForEachBlockOf<int16_t>(1.0F / 32768, handle);
  } else if (buffer_->itemsize == sizeof(float)) {
    ForEachBlockOf<float>(1, handle);
  } else {
    ForEachBlockOf<double>(1, handle);
  }
}

}  // namespace lexivox::python
