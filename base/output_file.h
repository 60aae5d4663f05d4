#ifndef LEXIVOX_BASE_OUTPUT_FILE_H_
#define LEXIVOX_BASE_OUTPUT_FILE_H_

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

#include "base/file.h"
#include "base/gzip.h"

namespace lexivox {

// A file that appears whole at Commit() or not at all. Standard output ("-"),
// pipes and devices cannot be replaced, so they are written in place. A name in
// .gz is compressed.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void Write(std::string_view bytes);
  // For libraries that write to a std::ostream.
  void WriteStream(const std::function<void(std::ostream&)>& write);
  void Flush();
  void Commit();

 private:
  void WriteThrough(std::string_view bytes);

  File file_;
  std::optional<GzipPacker> packer_;
  std::string buffer_;
  std::string target_;     // Empty when writing in place.
  std::string temporary_;  // The name that the file has before the rename.
  bool is_named_ = false;
};

void WriteWholeFile(const std::string& path, std::string_view bytes);

// For a program, before it starts threads: `check` sees the path of each
// OutputFile when it is opened and before it is committed, and may throw.
void SetOutputCheck(void (*check)(const std::string& path));

// In lower case, with its dot, and leaving out a last .gz.
std::string ExtensionOf(const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_BASE_OUTPUT_FILE_H_
