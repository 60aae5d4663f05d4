#ifndef LEXIVOX_PYTHON_NATIVE_AUDIO_H_
#define LEXIVOX_PYTHON_NATIVE_AUDIO_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "python/native/calls.h"

namespace lexivox::python {

// A file, or samples that Python owns. It is made and destroyed with the GIL.
class Audio {
 public:
  using BlockHandler = std::function<void(const std::vector<float>& samples,
                                          int sample_rate_hz)>;

  // Messages call the file `name`, as it may be a copy.
  Audio(std::string path, std::string name, std::optional<int> pcm_rate_hz,
        std::optional<int> track);
  // `samples` is a buffer of one channel, in float, double or int16_t.
  Audio(nb::handle samples, int sample_rate_hz);

  // Needs no GIL, and heeds signals. Samples that are not finite are refused
  // before any is handled.
  void ForEachBlock(const BlockHandler& handle) const;

 private:
  template <class Sample>
  void ForEachBlockOf(float scale, const BlockHandler& handle) const;

  std::string Renamed(std::string message) const;
  void ReadFile(const BlockHandler& handle) const;

  std::string path_;
  std::string name_;
  std::optional<int> sample_rate_hz_;
  std::optional<int> track_;
  HeldBuffer buffer_;
};

}  // namespace lexivox::python

#endif  // LEXIVOX_PYTHON_NATIVE_AUDIO_H_
