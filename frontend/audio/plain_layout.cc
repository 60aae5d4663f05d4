#include "frontend/audio/plain_layout.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace lexivox {
namespace {

int SampleBytesOf(int encoding) {
  switch (encoding) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
    case SF_FORMAT_ULAW:
    case SF_FORMAT_ALAW:
      return 1;
    case SF_FORMAT_PCM_16:
      return 2;
    case SF_FORMAT_PCM_24:
      return 3;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
      return 4;
    case SF_FORMAT_DOUBLE:
      return 8;
    default:
      return 0;
  }
}

// libsndfile goes by the file's size alone.
bool SpherePromisedMore(const File& file, const SF_INFO& info) {
  constexpr std::string_view kField = "sample_count -i ";
  const std::string header = file.ReadAt(0, 1024);
  const size_t start = header.find(kField);
  const int64_t count =
      start == std::string::npos
          ? 0
          : std::strtoll(&header[start + kField.size()], nullptr, 10);
  // The count is for one channel, though some writers give that of all.
  return count > info.frames && count != info.frames * info.channels &&
         !IsPlaceholderLength(count);
}

}  // namespace

std::optional<SampleLayout> PlainLayoutOf(const SndfileHandle& handle,
                                          const File& file) {
  constexpr std::array kContainers = {
      SF_FORMAT_WAV,  SF_FORMAT_WAVEX, SF_FORMAT_RF64, SF_FORMAT_W64,
      SF_FORMAT_AIFF, SF_FORMAT_CAF,   SF_FORMAT_AU,   SF_FORMAT_NIST};
  const SF_INFO& info = handle.info();
  const int container = handle.container();
  const int frame_bytes = info.channels * SampleBytesOf(handle.encoding());
  if (frame_bytes == 0 ||
      std::count(kContainers.begin(), kContainers.end(), container) == 0)
    return std::nullopt;
  const bool is_cut = container == SF_FORMAT_NIST
                          ? SpherePromisedMore(file, info)
                          : handle.PromisedMore();
  return SampleLayout{
      {info.samplerate, info.channels},
      handle.encoding(),
      frame_bytes,
      is_cut ? UINT64_MAX : static_cast<uint64_t>(info.frames) * frame_bytes,
      handle.is_big_endian(),
      container == SF_FORMAT_AIFF || container == SF_FORMAT_CAF ||
          file.ReadAt(0, 4) == "RIFX"};
}

}  // namespace lexivox
