#include "frontend/audio/sndfile_source.h"

#include <fcntl.h>
#include <poll.h>
#include <sndfile.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <mutex>
#include <utility>

#include "frontend/audio/channel_mixer.h"
#include "frontend/resampler.h"

namespace lexivox {
namespace {

constexpr size_t kBlockFrames = 4096;

using SndfilePointer = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

// Opening a file writes to libsndfile's globals.
std::mutex& SndfileOpenMutex() {
  static std::mutex mutex;
  return mutex;
}

void CheckAudioLimits(const std::string& name, int sample_rate_hz,
                      int num_channels) {
  if (sample_rate_hz < kMinSampleRateHz || sample_rate_hz > kMaxSampleRateHz) {
    Fail("{}: the sample rate {} Hz is outside {} to {} Hz; resample the audio",
         name, sample_rate_hz, kMinSampleRateHz, kMaxSampleRateHz);
  }
  if (num_channels < 1 || num_channels > kMaxChannels)
    Fail("{}: has {} channels, outside 1 to {}; mix it down", name,
         num_channels, kMaxChannels);
}

class SndfileSource : public AudioSource {
 public:
  SndfileSource(File file, int sample_rate_hz, int num_channels,
                WarningHandler warn)
      : file_(std::move(file)),
        sample_rate_hz_(sample_rate_hz),
        num_channels_(num_channels),
        warn_(std::move(warn)),
        mixer_(num_channels) {}

  int sample_rate_hz() const override { return sample_rate_hz_; }

  double FractionRead() const override {
    const off_t position = lseek(file_.descriptor(), 0, SEEK_CUR);
    return position <= 0 || file_.Size() == 0
               ? 0
               : static_cast<double>(position) /
                     static_cast<double>(file_.Size());
  }

 protected:
  // Decodes and mixes up to `num_frames`, and returns how many there were.
  size_t Decode(size_t num_frames, std::vector<float>* samples) {
    interleaved_.resize(num_frames * num_channels_);
    const size_t count = std::max<sf_count_t>(
        sf_readf_float(handle_.get(), interleaved_.data(),
                       static_cast<sf_count_t>(num_frames)),
        0);
    interleaved_.resize(count * num_channels_);
    size_t num_invalid = 0;
    for (float& sample : interleaved_) {
      num_invalid += std::isfinite(sample) ? 0 : 1;
      sample = std::isfinite(sample) ? sample : 0;
    }
    if (num_invalid > 0 && !std::exchange(has_invalid_samples_, true)) {
      warn_(
          fmt::format("{}: samples from {:.1f} s on are infinite or not "
                      "numbers; they count as silence",
                      file_.name(), seconds()));
    }
    mixer_.Mix(interleaved_, samples);
    num_decoded_ += static_cast<sf_count_t>(count);
    return count;
  }

  void WarnOfEarlyEnd() const {
    warn_(fmt::format(
        "{}: is cut short or damaged; only the first {:.1f} s could be read",
        file_.name(), seconds()));
  }

  File file_;
  SndfilePointer handle_{nullptr, sf_close};
  sf_count_t num_decoded_ = 0;

 private:
  double seconds() const {
    return static_cast<double>(num_decoded_) / sample_rate_hz_;
  }

  int sample_rate_hz_;
  int num_channels_;
  WarningHandler warn_;
  ChannelMixer mixer_;
  std::vector<float> interleaved_;
  bool has_invalid_samples_ = false;
};

class SeekableSource : public SndfileSource {
 public:
  SeekableSource(File file, SndfilePointer handle, const SF_INFO& info,
                 WarningHandler warn)
      : SndfileSource(std::move(file), info.samplerate, info.channels,
                      std::move(warn)),
        info_(info) {
    handle_ = std::move(handle);
  }

  bool Read(std::vector<float>* samples) override {
    const bool has_more = Decode(kBlockFrames, samples) > 0;
    has_failed_ |= sf_error(handle_.get()) != SF_ERR_NO_ERROR;
    if (!has_more && IsCutShort()) WarnOfEarlyEnd();
    return has_more;
  }

 private:
  bool IsCutShort() const {
    // An MP3's length is an estimate, and a piped FLAC's is unknown.
    const sf_count_t leeway =
        (info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG
            ? info_.frames / 10 + info_.samplerate / 4
            : 0;
    if (has_failed_ ||
        (info_.frames != SF_COUNT_MAX && num_decoded_ + leeway < info_.frames))
      return true;
    // libsndfile fits a header's length to the file, and only its log tells.
    std::string log(size_t{1} << 14, '\0');
    log.resize(sf_command(handle_.get(), SFC_GET_LOG_INFO, log.data(),
                          static_cast<int>(log.size())));
    for (const char* chunk : {"data : ", "SSND : "}) {
      const size_t start = log.find(chunk);
      if (start != std::string::npos &&
          log.find("(should be", start) < log.find('\n', start))
        return true;
    }
    return log.find("lacks an end-of-stream") != std::string::npos ||
           log.find("ended unexpectedly") != std::string::npos ||
           num_decoded_ < SphereSampleCount();
  }

  // libsndfile does not read this field at all.
  sf_count_t SphereSampleCount() const {
    constexpr std::string_view kField = "sample_count -i ";
    std::string header(1024, '\0');
    if ((info_.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_NIST ||
        pread(file_.descriptor(), header.data(), header.size(), 0) < 0)
      return 0;
    const size_t start = header.find(kField);
    return start == std::string::npos
               ? 0
               : std::strtoll(&header[start + kField.size()], nullptr, 10) /
                     info_.channels;
  }

  SF_INFO info_;
  bool has_failed_ = false;
};

// Does its own reading, and hands libsndfile whole frames from memory.
class StreamingSource : public SndfileSource {
 public:
  StreamingSource(File file, std::string first_bytes,
                  const SampleLayout& layout, WarningHandler warn)
      : SndfileSource(std::move(file), layout.sample_rate_hz,
                      layout.num_channels, std::move(warn)),
        layout_(layout),
        pending_(std::move(first_bytes)) {
    SF_VIRTUAL_IO callbacks{
        [](void*) { return sf_count_t{1} << 60; },
        [](sf_count_t, int, void*) { return sf_count_t{0}; }, TakeBytes,
        nullptr, [](void*) { return sf_count_t{0}; }};
    SF_INFO info{0,
                 layout.sample_rate_hz,
                 layout.num_channels,
                 SF_FORMAT_RAW | SF_ENDIAN_LITTLE | layout.encoding,
                 0,
                 0};
    const std::lock_guard<std::mutex> lock(SndfileOpenMutex());
    handle_.reset(sf_open_virtual(&callbacks, SFM_READ, &info, this));
    if (!handle_)
      Fail("{}: cannot decode the samples: {}", file_.name(),
           sf_strerror(nullptr));
  }

  bool Read(std::vector<float>* samples) override {
    constexpr int kWaitMilliseconds = 100;
    samples->clear();
    const size_t frame_bytes = layout_.frame_bytes;
    const size_t frames_left =
        layout_.num_bytes ? *layout_.num_bytes / frame_bytes - num_decoded_
                          : SIZE_MAX;
    if (frames_left == 0) return false;
    if (pollfd request{file_.descriptor(), POLLIN, 0};
        poll(&request, 1, kWaitMilliseconds) <= 0)
      return true;
    const size_t num_kept = pending_.size();
    pending_.resize(num_kept + kBlockFrames * frame_bytes);
    pending_.resize(num_kept + file_.ReadSome(&pending_[num_kept],
                                              kBlockFrames * frame_bytes));
    const bool is_at_end = pending_.size() == num_kept;
    num_taken_ = 0;
    Decode(std::min(pending_.size() / frame_bytes, frames_left), samples);
    pending_.erase(0, num_taken_);
    if (!is_at_end || !samples->empty()) return true;
    if (layout_.num_bytes) WarnOfEarlyEnd();
    return false;
  }

 private:
  static sf_count_t TakeBytes(void* buffer, sf_count_t count, void* user_data) {
    auto* self = static_cast<StreamingSource*>(user_data);
    const size_t size = self->pending_.copy(static_cast<char*>(buffer), count,
                                            self->num_taken_);
    self->num_taken_ += size;
    return static_cast<sf_count_t>(size);
  }

  SampleLayout layout_;
  std::string pending_;
  size_t num_taken_ = 0;
};

}  // namespace

std::unique_ptr<AudioSource> OpenSndfile(File* file,
                                         const WarningHandler& warn) {
  lseek(file->descriptor(), 0, SEEK_SET);
  SF_INFO info{};
  const std::lock_guard<std::mutex> lock(SndfileOpenMutex());
  // libsndfile closes the descriptor when it fails, so it gets one of its own.
  SndfilePointer handle(
      sf_open_fd(fcntl(file->descriptor(), F_DUPFD_CLOEXEC, 0), SFM_READ, &info,
                 SF_TRUE),
      sf_close);
  if (!handle) return nullptr;
  CheckAudioLimits(file->name(), info.samplerate, info.channels);
  return std::make_unique<SeekableSource>(std::move(*file), std::move(handle),
                                          info, warn);
}

std::unique_ptr<AudioSource> OpenSampleStream(File file,
                                              std::string first_bytes,
                                              const SampleLayout& layout,
                                              WarningHandler warn) {
  CheckAudioLimits(file.name(), layout.sample_rate_hz, layout.num_channels);
  return std::make_unique<StreamingSource>(
      std::move(file), std::move(first_bytes), layout, std::move(warn));
}

}  // namespace lexivox
