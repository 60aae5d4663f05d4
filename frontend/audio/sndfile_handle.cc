#include "frontend/audio/sndfile_handle.h"

#include <unistd.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "base/text_reader.h"
#include "base/unicode.h"

namespace lexivox {

SndfileHandle::SndfileHandle(const File& file, const FilePart& part)
    : begin_(part.begin),
      size_(static_cast<sf_count_t>(part.end - part.begin)) {
  read_ = [this, part, descriptor = file.descriptor()](char* buffer,
                                                       size_t size) {
    const uint64_t offset = std::min(position(), part.end);
    const size_t count = std::max<ssize_t>(
        pread(descriptor, buffer, std::min<uint64_t>(size, part.end - offset),
              static_cast<off_t>(offset)),
        0);
    for (size_t i = 0; i < part.patch.size(); ++i) {
      if (part.patch_offset + i - offset < count)
        buffer[part.patch_offset + i - offset] = part.patch[i];
    }
    return count;
  };
  Open();
}

SndfileHandle::SndfileHandle(const SampleLayout& layout,
                             std::function<size_t(char*, size_t)> take)
    : read_(std::move(take)), size_(sf_count_t{1} << 60) {
  info_.samplerate = layout.format.sample_rate_hz;
  info_.channels = layout.format.num_channels;
  info_.format = SF_FORMAT_RAW | layout.encoding |
                 (layout.is_big_endian ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
  Open();
}

void SndfileHandle::Open() {
  SF_VIRTUAL_IO callbacks{
      [](void* self) { return static_cast<SndfileHandle*>(self)->size_; },
      [](sf_count_t offset, int whence, void* data) {
        auto* self = static_cast<SndfileHandle*>(data);
        const sf_count_t origin = whence == SEEK_CUR
                                      ? self->position_
                                      : (whence == SEEK_END ? self->size_ : 0);
        return self->position_ =
                   origin +
                   std::clamp(offset, -origin, (sf_count_t{1} << 61) - origin);
      },
      [](void* buffer, sf_count_t size, void* data) {
        auto* self = static_cast<SndfileHandle*>(data);
        const auto count = static_cast<sf_count_t>(
            self->read_(static_cast<char*>(buffer), size));
        self->position_ += count;
        return count;
      },
      nullptr,
      [](void* self) { return static_cast<SndfileHandle*>(self)->position_; }};
  // Opening a file writes to libsndfile's globals.
  static std::mutex opening;
  const std::lock_guard<std::mutex> lock(opening);
  handle_.reset(sf_open_virtual(&callbacks, SFM_READ, &info_, this));
}

bool SndfileHandle::is_big_endian() const {
  return (sf_command(handle_.get(), SFC_RAW_DATA_NEEDS_ENDSWAP, nullptr, 0) !=
          0) == (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
}

size_t SndfileHandle::Read(size_t count, std::vector<float>* frames) {
  frames->resize(count * info_.channels);
  count = std::max<sf_count_t>(sf_readf_float(handle_.get(), frames->data(),
                                              static_cast<sf_count_t>(count)),
                               0);
  frames->resize(count * info_.channels);
  has_failed_ |= sf_error(handle_.get()) != SF_ERR_NO_ERROR;
  return count;
}

std::string SndfileHandle::Log() const {
  std::string log(size_t{1} << 14, '\0');
  log.resize(sf_command(handle_.get(), SFC_GET_LOG_INFO, log.data(),
                        static_cast<int>(log.size())));
  return log;
}

bool SndfileHandle::PromisedMore() const {
  const std::string log = Log();
  for (const std::string_view line : SplitAt(log, '\n')) {
    // Such as "SSND : 100 (should be 50)".
    const std::vector<std::string_view> fields = SplitFields(line);
    const size_t size = fields.size();
    if (size < 6 || fields[size - 3] != "(should" ||
        !(FoldCase(fields[0]) == "data" || fields[0] == "SSND" ||
          fields[0] == "riff"))
      continue;
    const double stated = ParseNumber(fields[size - 4]).value_or(0);
    const double found =
        ParseNumber(SplitAt(fields.back(), ')')[0]).value_or(0);
    if (stated > found && found >= 0 && stated < 1e18 &&
        !IsPlaceholderLength(static_cast<uint64_t>(stated)))
      return true;
  }
  return false;
}

}  // namespace lexivox
