#ifndef LEXIVOX_TRAINING_SPEECH_SCRATCH_FILE_H_
#define LEXIVOX_TRAINING_SPEECH_SCRATCH_FILE_H_

#include <atomic>
#include <cstdint>
#include <string>

#include "base/file.h"

namespace lexivox {

// Holds what grows with the corpus, so that memory does not. Nothing in it is
// ever changed, so a checkpoint needs only its size. Any thread may call.
class ScratchFile {
 public:
  explicit ScratchFile(const std::string& path);

  // Returns the place to read them from.
  template <class T>
  int64_t Append(const T* values, size_t count) {
    return AppendBytes(reinterpret_cast<const char*>(values),
                       count * sizeof(T));
  }
  template <class T>
  void Read(int64_t place, size_t count, T* values) const {
    ReadBytes(place, count * sizeof(T), reinterpret_cast<char*>(values));
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    Sync();
    int64_t size = size_;
    archive(size);
    size_ = size;
  }

 private:
  int64_t AppendBytes(const char* bytes, size_t size);
  void ReadBytes(int64_t place, size_t size, char* bytes) const;
  void Sync() const;

  File file_;
  std::atomic<int64_t> size_{0};
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_SCRATCH_FILE_H_
