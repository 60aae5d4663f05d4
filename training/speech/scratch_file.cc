#include "training/speech/scratch_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "base/error.h"
#include "base/platform.h"

namespace lexivox {
namespace {

[[noreturn]] void FailToKeep(const File& file) {
  Fail(
      "{}: cannot keep the features: {}; make room and go on with --resume, or "
      "put -o on another disk",
      file.name(), SystemError());
}

// `transfer` is pread() or pwrite(), which may do less than they are asked.
template <class Byte, class Transfer>
void TransferAll(const File& file, Byte* bytes, size_t size, int64_t place,
                 const Transfer& transfer) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = transfer(file.descriptor(), bytes + done, size - done,
                                   place + static_cast<int64_t>(done));
    if (count == 0)
      Fail("{}: is cut short; start afresh, without --resume", file.name());
    if (count < 0 && errno != EINTR) FailToKeep(file);
    done += count > 0 ? count : 0;
  }
}

}  // namespace

ScratchFile::ScratchFile(const std::string& path)
    : file_(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666), path) {
  if (file_.descriptor() < 0) FailToKeep(file_);
}

int64_t ScratchFile::AppendBytes(const char* bytes, size_t size) {
  const int64_t place = size_.fetch_add(static_cast<int64_t>(size));
  TransferAll(file_, bytes, size, place, pwrite);
  return place;
}

void ScratchFile::ReadBytes(int64_t place, size_t size, char* bytes) const {
  TransferAll(file_, bytes, size, place, pread);
}

void ScratchFile::Sync() const {
  if (!SyncData(file_.descriptor())) FailToKeep(file_);
}

}  // namespace lexivox
