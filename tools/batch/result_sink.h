#ifndef LEXIVOX_TOOLS_BATCH_RESULT_SINK_H_
#define LEXIVOX_TOOLS_BATCH_RESULT_SINK_H_

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "base/output_file.h"
#include "tools/batch/recordings.h"
#include "tools/formats/output_formats.h"

namespace lexivox {

// Where a batch's results go: a folder with a file for each recording, or one
// stream in which they follow in the order of the list, whichever thread ends
// first. Threads may share it if each recording has one writer.
class ResultSink {
 public:
  ResultSink(const std::string& path, const OutputFormat& format,
             const std::vector<Recording>& recordings);

  // Creates the folder, if it is one. Call it once nothing can be refused.
  void Open() const;
  bool is_folder() const { return stream_ == nullptr; }
  // Whether an earlier run finished this recording.
  bool HasResult(size_t recording) const;

  void Write(size_t recording, const std::string& text);
  // Call once for each recording. A file appears only if `succeeded`.
  void Close(size_t recording, bool succeeded);
  void Commit();

 private:
  struct Slot {
    std::string path;
    std::unique_ptr<OutputFile> file;
    std::string waiting;
    bool is_closed = false;
  };

  void FlushInOrder();

  std::mutex mutex_;
  std::string folder_;
  std::vector<Slot> slots_;
  std::unique_ptr<OutputFile> stream_;
  bool shares_terminal_ = false;
  size_t first_open_ = 0;
  bool has_any_result_ = false;
};

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_RESULT_SINK_H_
