#include "frontend/audio/mp3_source.h"

#include <mpg123.h>
#include <unistd.h>

#include <cstring>
#include <utility>

#include "base/text_reader.h"

namespace lexivox {
namespace {

class Mp3Source : public AudioSource {
 public:
  Mp3Source(File file, WarningHandler warn)
      : file_(std::move(file)), warn_(std::move(warn)) {
    if (!handle_) throw std::bad_alloc();
    mpg123_param(handle_.get(), MPG123_FLAGS,
                 MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS, 0);
    mpg123_param(handle_.get(), MPG123_RESYNC_LIMIT, -1, 0);
    lseek(file_.descriptor(), 0, SEEK_SET);
    if (mpg123_open_fd(handle_.get(), file_.descriptor()) != MPG123_OK ||
        !TakeFormat())
      Fail("{}: holds no whole frame of MP3; get the file again", file_.name());
    // Without an encoder's header, the length is a guess.
    long delay = -1;
    mpg123_getstate(handle_.get(), MPG123_ENC_DELAY, &delay, nullptr);
    if (delay >= 0)
      stated_seconds_ =
          static_cast<double>(mpg123_length(handle_.get())) / sample_rate_hz();
  }

  bool ReadFrames(std::vector<float>* frames) override {
    frames->clear();
    off_t number = 0;
    unsigned char* bytes = nullptr;
    size_t size = 0;
    const int status =
        mpg123_decode_frame(handle_.get(), &number, &bytes, &size);
    if (status == MPG123_NEW_FORMAT && TakeFormat()) return true;
    if (status != MPG123_OK) {
      WarnIfNotWhole(status);
      return false;
    }
    NoteAnyGap();
    frames->resize(size / sizeof(float));
    if (size > 0)
      std::memcpy(frames->data(), bytes, frames->size() * sizeof(float));
    seconds_ +=
        static_cast<double>(frames->size()) / num_channels() / sample_rate_hz();
    return true;
  }

  double FractionRead() const override { return file_.FractionRead(); }

 private:
  bool TakeFormat() {
    long rate_hz = 0;
    int num_channels = 0;
    int encoding = 0;
    if (mpg123_getformat(handle_.get(), &rate_hz, &num_channels, &encoding) !=
            MPG123_OK ||
        encoding != MPG123_ENC_FLOAT_32)
      return false;
    SetFormat({static_cast<int>(rate_hz), num_channels}, file_.name());
    return true;
  }

  // The decoder passes over damage in silence. Joined files have tags between
  // them.
  void NoteAnyGap() {
    const off_t start = mpg123_framepos(handle_.get());
    if (frame_end_ > 0 && start > frame_end_) {
      const std::string gap = file_.ReadAt(frame_end_, 4);
      has_gap_ |= !StartsWith(gap, "ID3") && !StartsWith(gap, "TAG") &&
                  gap != "APET" && gap != "LYRI";
    }
    mpg123_frameinfo frame{};
    mpg123_info(handle_.get(), &frame);
    frame_end_ = start + frame.framesize;
  }

  void WarnIfNotWhole(int status) const {
    constexpr double kLeewaySeconds = 0.1;
    constexpr size_t kMostTagBytes = size_t{1} << 20;
    const bool ends_in_frame =
        frame_end_ > 0 && file_.ReadAt(frame_end_, 1) == "\xff";
    if (has_gap_ || ends_in_frame ||
        seconds_ + kLeewaySeconds < stated_seconds_ ||
        (status != MPG123_DONE && frame_end_ + kMostTagBytes < file_.Size()))
      warn_(EarlyEndWarning(file_.name(), seconds_));
  }

  File file_;
  WarningHandler warn_;
  std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> handle_{
      mpg123_new(nullptr, nullptr), mpg123_delete};
  double stated_seconds_ = 0;
  double seconds_ = 0;
  off_t frame_end_ = 0;  // In the file.
  bool has_gap_ = false;
};

}  // namespace

std::unique_ptr<AudioSource> OpenMp3(File file, WarningHandler warn) {
  return std::make_unique<Mp3Source>(std::move(file), std::move(warn));
}

}  // namespace lexivox
