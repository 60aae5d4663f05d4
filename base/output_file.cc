#include "base/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <ostream>
#include <random>
#include <streambuf>

#include "base/error.h"
#include "base/platform.h"
#include "base/text_reader.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

constexpr size_t kBufferBytes = size_t{1} << 16;

class ForwardingBuffer : public std::streambuf {
 public:
  explicit ForwardingBuffer(OutputFile* file) : file_(file) {}

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    file_->Write({bytes, static_cast<size_t>(count)});
    position_ += count;
    return count;
  }
  int overflow(int character) override {
    const auto byte = static_cast<char>(character);
    if (character != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(character);
  }
  // Answers tellp(), which writers need for alignment, but cannot move.
  pos_type seekoff(off_type offset, std::ios::seekdir from,
                   std::ios::openmode /*mode*/) override {
    return offset == 0 && from == std::ios::cur ? position_ : -1;
  }

  OutputFile* file_;
  off_type position_ = 0;
};

void (*output_check)(const std::string&) = nullptr;

bool HasGzipName(const std::string& path) {
  return EndsWith(FoldCase(path), ".gz");
}

}  // namespace

OutputFile::OutputFile(const std::string& path) {
  if (path.empty()) Fail("the output's path is empty; name a file");
  if (path == kStandardStream || path == "/dev/stdout") {
    file_ = File(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "standard output");
    return;
  }
  if (output_check != nullptr) output_check(path);
  if (HasGzipName(path)) packer_.emplace();
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  int descriptor = -1;
  if (exists && !S_ISREG(status.st_mode)) {
    descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    std::error_code error;
    target_ = std::filesystem::canonical(path, error);  // Keeps a link a link.
    if (error) target_ = path;
    std::random_device random;
    temporary_ = fmt::format("{}/.lexivox-{:08x}{:08x}", FolderOf(target_),
                             random(), random());
    // A file without a name leaves nothing behind when the process is killed.
    descriptor = OpenNamelessFile(FolderOf(target_));
    if (descriptor < 0) {
      descriptor = open(temporary_.c_str(),
                        O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
      is_named_ = descriptor >= 0;
    }
    if (descriptor >= 0 && exists) fchmod(descriptor, status.st_mode & 0777);
  }
  if (descriptor < 0)
    Fail("{}: cannot write: {}; choose another place", path, SystemError());
  file_ = File(descriptor, path);
}

OutputFile::~OutputFile() {
  if (is_named_) unlink(temporary_.c_str());
}

void OutputFile::Write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > kBufferBytes) Flush();
  if (bytes.size() > kBufferBytes) {
    WriteThrough(bytes);
  } else {
    buffer_.append(bytes);
  }
}

void OutputFile::WriteStream(const std::function<void(std::ostream&)>& write) {
  ForwardingBuffer buffer(this);
  std::ostream stream(&buffer);
  stream.imbue(std::locale::classic());
  stream.exceptions(std::ios::badbit);  // Lets our own Error through.
  write(stream);
}

void OutputFile::WriteThrough(std::string_view bytes) {
  if (packer_) return file_.Write(packer_->Pack(bytes));
  file_.Write(bytes);
}

void OutputFile::Flush() {
  WriteThrough(buffer_);
  buffer_.clear();
}

void OutputFile::Commit() {
  Flush();
  if (packer_) file_.Write(packer_->Finish());
  if (target_.empty()) return;
  // It may have turned out to be an input since.
  if (output_check != nullptr) output_check(file_.name());
  const bool synced = SyncData(file_.descriptor());
  if (synced && !is_named_)
    is_named_ = NameFile(file_.descriptor(), temporary_);
  if (!synced || !is_named_ ||
      rename(temporary_.c_str(), target_.c_str()) != 0) {
    Fail("{}: cannot write: {}; choose another place", file_.name(),
         SystemError());
  }
  is_named_ = false;
}

void WriteWholeFile(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.Write(bytes);
  file.Commit();
}

void SetOutputCheck(void (*check)(const std::string& path)) {
  output_check = check;
}

std::string ExtensionOf(const std::string& path) {
  const std::filesystem::path name = std::filesystem::path(path).filename();
  return FoldCase(
      (HasGzipName(path) ? name.stem() : name).extension().string());
}

}  // namespace lexivox
