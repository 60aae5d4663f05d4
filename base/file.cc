#include "base/file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "base/error.h"

namespace lexivox {
namespace {

constexpr size_t kMaxWholeFileBytes = size_t{8} << 30;
constexpr size_t kReadBytes = size_t{1} << 16;

struct stat StatusOf(int descriptor) {
  struct stat status {};
  fstat(descriptor, &status);
  return status;
}

void AppendWithinLimit(std::string_view bytes, const std::string& name,
                       std::string* contents) {
  if (contents->size() + bytes.size() > kMaxWholeFileBytes) {
    Fail("{}: holds more than the limit of 8 GiB; use a smaller file", name);
  }
  contents->append(bytes);
}

bool IsGzip(std::string_view bytes) { return bytes.substr(0, 2) == "\x1f\x8b"; }

std::string Gunzip(std::string_view packed, const std::string& name) {
  constexpr int kGzipWindowBits = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindowBits) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream,
                                                             inflateEnd);
  std::string contents;
  std::string block(kReadBytes, '\0');
  while (true) {
    const size_t offered = std::min(packed.size(), kReadBytes);
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      Fail("{}: the gzip data is cut short or damaged; get the file again",
           name);
    }
    packed.remove_prefix(offered - stream.avail_in);
    AppendWithinLimit({block.data(), block.size() - stream.avail_out}, name,
                      &contents);
    if (status == Z_STREAM_END) {
      if (!IsGzip(packed)) return contents;
      inflateReset(&stream);
    }
  }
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

void ReleasePages(std::string_view mapped) {
  const size_t before =
      reinterpret_cast<uintptr_t>(mapped.data()) % sysconf(_SC_PAGESIZE);
  madvise(const_cast<char*>(mapped.data()) - before, before + mapped.size(),
          MADV_DONTNEED);
}

bool File::IsRegular() const { return S_ISREG(StatusOf(descriptor_).st_mode); }

size_t File::Size() const { return StatusOf(descriptor_).st_size; }

std::string ReadWholeFile(const std::string& path) {
  const File file = File::OpenForReading(path);
  std::string contents;
  contents.reserve(std::min(file.Size(), kMaxWholeFileBytes));
  std::string block(kReadBytes, '\0');
  while (const size_t count = file.ReadSome(block.data(), block.size())) {
    AppendWithinLimit({block.data(), count}, file.name(), &contents);
  }
  if (IsGzip(contents)) return Gunzip(contents, file.name());
  return contents;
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

std::string InputName(const std::string& path) {
  return path == kStandardStream ? "standard input" : path;
}

std::string SystemError() { return std::generic_category().message(errno); }

}  // namespace lexivox
