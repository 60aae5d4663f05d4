#ifndef LEXIVOX_BASE_OUTPUT_FILE_H_
#define LEXIVOX_BASE_OUTPUT_FILE_H_

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include "base/file.h"

namespace lexivox {

// A file that appears whole at Commit() or not at all. Standard output ("-"),
// pipes and devices cannot be replaced, so they are written in place.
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
  File file_;
  std::string buffer_;
  std::string target_;     // Empty when writing in place.
  std::string temporary_;  // The name that the file has before the rename.
  bool is_named_ = false;
};

void WriteWholeFile(const std::string& path, std::string_view bytes);

}  // namespace lexivox

#endif  // LEXIVOX_BASE_OUTPUT_FILE_H_
