#include "base/file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <system_error>

#include "base/error.h"
#include "base/gzip.h"

namespace lexivox {
namespace {

constexpr size_t kMaxWholeFileBytes = size_t{8} << 30;
constexpr size_t kReadBytes = size_t{1} << 16;

void (*input_watcher)(const std::string&) = nullptr;

struct stat StatusOf(int descriptor) {
  struct stat status {};
  fstat(descriptor, &status);
  return status;
}

}  // namespace

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

File File::OpenForReading(const std::string& path) {
  const int descriptor = path == kStandardStream
                             ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                             : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    Fail("{}: cannot open: {}; check the path", InputName(path), SystemError());
  File file(descriptor, InputName(path));
  if (S_ISDIR(StatusOf(descriptor).st_mode))
    Fail("{}: is a folder; name a file in it", path);
  return file;
}

File File::Temporary() {
  const char* folder = std::getenv("TMPDIR");
  std::string path =
      fmt::format("{}/lexivox-XXXXXX",
                  folder != nullptr && *folder != '\0' ? folder : "/tmp");
  const int descriptor = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0)
    Fail("{}: cannot create: {}; set TMPDIR to a writable folder", path,
         SystemError());
  unlink(path.c_str());
  return {descriptor, path};
}

size_t File::ReadSome(char* buffer, size_t size) const {
  while (true) {
    const ssize_t count = read(descriptor_, buffer, size);
    if (count >= 0) return count;
    if (errno != EINTR) Fail("{}: cannot read: {}", name_, SystemError());
  }
}

size_t File::Read(char* buffer, size_t size) const {
  size_t total = 0;
  while (total < size) {
    const size_t count = ReadSome(buffer + total, size - total);
    if (count == 0) break;
    total += count;
  }
  return total;
}

std::string File::ReadAt(uint64_t offset, size_t size) const {
  std::string bytes(size, '\0');
  const ssize_t count = offset < Size() ? pread(descriptor_, bytes.data(), size,
                                                static_cast<off_t>(offset))
                                        : 0;
  if (count < 0) Fail("{}: cannot read: {}", name_, SystemError());
  bytes.resize(count);
  return bytes;
}

void File::Write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno != EINTR) {
      Fail("{}: cannot write: {}", name_, SystemError());
    }
  }
}

Array<char> File::Map() const {
  const size_t size = Size();
  if (size == 0) return {};
  void* address = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor_, 0);
  if (address == MAP_FAILED)
    Fail("{}: cannot map into memory: {}", name_, SystemError());
  return {{static_cast<const char*>(address), size},
          std::shared_ptr<void>(address,
                                [size](void* start) { munmap(start, size); })};
}

File File::Duplicate() const {
  return {fcntl(descriptor_, F_DUPFD_CLOEXEC, 0), name_};
}

double File::FractionRead() const {
  const off_t position = lseek(descriptor_, 0, SEEK_CUR);
  return position <= 0 || Size() == 0
             ? 0
             : static_cast<double>(position) / static_cast<double>(Size());
}

bool File::IsRegular() const { return S_ISREG(StatusOf(descriptor_).st_mode); }

size_t File::Size() const { return StatusOf(descriptor_).st_size; }

std::string ReadWholeFile(const std::string& path, const WarningHandler& warn) {
  const File file = File::OpenForReading(path);
  AnnounceInput(path);
  const auto check_size = [&](size_t size) {
    if (size > kMaxWholeFileBytes)
      Fail("{}: holds more than the limit of 8 GiB; use a smaller file",
           file.name());
  };
  check_size(file.Size());
  std::string contents;
  contents.reserve(file.Size());
  std::string block(kReadBytes, '\0');
  while (const size_t count = file.ReadSome(block.data(), block.size())) {
    check_size(contents.size() + count);
    contents.append(block, 0, count);
  }
  if (IsGzip(contents)) return Gunzip(contents, file.name(), check_size, warn);
  return contents;
}

void SetInputWatcher(void (*watcher)(const std::string& path)) {
  input_watcher = watcher;
}

void AnnounceInput(const std::string& path) {
  if (input_watcher != nullptr) input_watcher(path);
}

bool PathExists(const std::string& path) {
  return access(path.c_str(), F_OK) == 0;
}

bool IsFolder(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored);
}

bool IsRegularFile(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

void CreateFolders(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error)
    Fail("{}: cannot create the folder: {}; choose another place", path,
         error.message());
}

std::string FolderOf(const std::string& path) {
  const std::filesystem::path folder =
      std::filesystem::path(path).parent_path();
  return folder.empty() ? "." : folder.string();
}

std::string StemOf(const std::string& path) {
  return std::filesystem::path(path).stem().string();
}

std::string EnvironmentVariable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string InputName(const std::string& path) {
  return path == kStandardStream ? "standard input" : path;
}

std::string SystemError() { return std::generic_category().message(errno); }

}  // namespace lexivox
