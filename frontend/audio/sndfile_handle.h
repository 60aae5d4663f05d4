#ifndef LEXIVOX_FRONTEND_AUDIO_SNDFILE_HANDLE_H_
#define LEXIVOX_FRONTEND_AUDIO_SNDFILE_HANDLE_H_

#include <sndfile.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "frontend/audio/file_parts.h"
#include "frontend/audio/sample_layout.h"

namespace lexivox {

// libsndfile, reading through us. It may fail to open.
class SndfileHandle {
 public:
  // `file` must outlive the reading.
  SndfileHandle(const File& file, const FilePart& part);
  // For headerless samples, which take(buffer, size) gives in order.
  SndfileHandle(const SampleLayout& layout,
                std::function<size_t(char*, size_t)> take);
  SndfileHandle(const SndfileHandle&) = delete;
  SndfileHandle& operator=(const SndfileHandle&) = delete;

  bool is_open() const { return handle_ != nullptr; }
  const SF_INFO& info() const { return info_; }
  int container() const { return info_.format & SF_FORMAT_TYPEMASK; }
  int encoding() const { return info_.format & SF_FORMAT_SUBMASK; }
  bool is_mpeg() const {
    return encoding() >= SF_FORMAT_MPEG_LAYER_I &&
           encoding() <= SF_FORMAT_MPEG_LAYER_III;
  }
  bool is_big_endian() const;
  // In the file. After opening plain samples, that of the first.
  uint64_t position() const { return begin_ + position_; }

  // Replaces `frames` with up to `count`, and returns how many.
  size_t Read(size_t count, std::vector<float>* frames);
  bool has_failed() const { return has_failed_; }
  std::string Log() const;
  // libsndfile fits a length in a header to the file, and only its log tells
  // whether the header promised more samples than there are.
  bool PromisedMore() const;

 private:
  void Open();

  std::function<size_t(char*, size_t)> read_;  // At position(). Never throws.
  uint64_t begin_ = 0;
  sf_count_t size_ = 0;
  sf_count_t position_ = 0;
  SF_INFO info_{};
  bool has_failed_ = false;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> handle_{nullptr, sf_close};
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_SNDFILE_HANDLE_H_
