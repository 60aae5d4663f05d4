#ifndef LEXIVOX_BASE_FILE_H_
#define LEXIVOX_BASE_FILE_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "base/array.h"
#include "base/error.h"

namespace lexivox {

// The path that stands for standard input or output.
inline constexpr std::string_view kStandardStream = "-";

// An open file descriptor, and the name by which messages call it.
class File {
 public:
  File() = default;
  File(int descriptor, std::string name)
      : descriptor_(descriptor), name_(std::move(name)) {}
  File(File&& other) noexcept { *this = std::move(other); }
  File& operator=(File&& other) noexcept;
  ~File();

  static File OpenForReading(const std::string& path);
  // A scratch file that vanishes when it is closed.
  static File Temporary();

  // Waits for some bytes and returns their number: 0 at the end of the file.
  size_t ReadSome(char* buffer, size_t size) const;
  // Returns fewer than `size` bytes only at the end of the file.
  size_t Read(char* buffer, size_t size) const;
  // Of a regular file, without moving in it. Shorter only at the end.
  std::string ReadAt(uint64_t offset, size_t size) const;
  void Write(std::string_view bytes) const;
  // The whole of a regular file.
  Array<char> Map() const;

  // The two share their position.
  File Duplicate() const;
  // From 0 to 1; 0 for a pipe.
  double FractionRead() const;
  bool IsRegular() const;
  size_t Size() const;
  int descriptor() const { return descriptor_; }
  const std::string& name() const { return name_; }
  void set_name(std::string name) { name_ = std::move(name); }

 private:
  int descriptor_ = -1;
  std::string name_;
};

// A file's contents, and what messages call it. Without a name there is no such
// file.
struct NamedBytes {
  std::string bytes;
  std::string name;

  bool exists() const { return !name.empty(); }
};

// The contents of a file, unpacked if it is gzip data.
std::string ReadWholeFile(const std::string& path,
                          const WarningHandler& warn = IgnoreWarning);
// For a program, before it starts threads: `watcher` hears of each file that is
// read whole, or that the cache stands in for.
void SetInputWatcher(void (*watcher)(const std::string& path));
void AnnounceInput(const std::string& path);

bool PathExists(const std::string& path);
bool IsFolder(const std::string& path);
bool IsRegularFile(const std::string& path);
void CreateFolders(const std::string& path);
std::string FolderOf(const std::string& path);
// The file name without folder and extension.
std::string StemOf(const std::string& path);
// What messages call the input `path`.
std::string InputName(const std::string& path);
// Empty if it is not set.
std::string EnvironmentVariable(const char* name);
// The text of the current `errno`.
std::string SystemError();

}  // namespace lexivox

#endif  // LEXIVOX_BASE_FILE_H_
