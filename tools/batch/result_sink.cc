#include "tools/batch/result_sink.h"

#include <unistd.h>

#include "base/file.h"
#include "base/text_reader.h"
#include "tools/program/console.h"
#include "tools/program/overwrite_guard.h"

namespace lexivox {

ResultSink::ResultSink(const std::string& path, const OutputFormat& format,
                       const std::vector<Recording>& recordings)
    : slots_(recordings.size()), has_any_result_(recordings.empty()) {
  const bool needs_folder =
      !format.holds_many_recordings && recordings.size() > 1;
  if (needs_folder && path == kStandardStream)
    throw UsageError(fmt::format(
        "{} holds one recording; give -o FOLDER/ for several", format.name));
  if (path == kStandardStream ||
      !(needs_folder || EndsWith(path, "/") || IsFolder(path))) {
    stream_ = std::make_unique<OutputFile>(path);
    shares_terminal_ = path == kStandardStream && isatty(STDOUT_FILENO) != 0;
    return;
  }
  folder_ = path;
  for (size_t i = 0; i < recordings.size(); ++i) {
    slots_[i].path = path + (EndsWith(path, "/") ? "" : "/") +
                     FileNameOf(recordings[i].id, format.extension);
    RefuseToOverwrite(slots_[i].path);
  }
}

void ResultSink::Open() const {
  if (is_folder()) CreateFolders(folder_);
}

bool ResultSink::HasResult(size_t recording) const {
  return is_folder() && PathExists(slots_[recording].path);
}

void ResultSink::Write(size_t recording, const std::string& text) {
  Slot& slot = slots_[recording];
  if (is_folder()) {
    if (!slot.file) slot.file = std::make_unique<OutputFile>(slot.path);
    slot.file->Write(text);
    return;
  }
  const std::lock_guard<std::mutex> lock(mutex_);
  slot.waiting += text;
  FlushInOrder();
}

void ResultSink::Close(size_t recording, bool succeeded) {
  Slot& slot = slots_[recording];
  if (is_folder()) {
    if (succeeded) slot.file->Commit();
    slot.file.reset();
    return;
  }
  const std::lock_guard<std::mutex> lock(mutex_);
  slot.is_closed = true;
  has_any_result_ |= succeeded;
  FlushInOrder();
}

// A run in which everything failed leaves an earlier result alone.
void ResultSink::Commit() {
  if (stream_ && has_any_result_) stream_->Commit();
}

void ResultSink::FlushInOrder() {
  for (; first_open_ < slots_.size(); ++first_open_) {
    Slot& slot = slots_[first_open_];
    // Whole lines only, so that the status line cannot erase a part of one.
    if (EndsWith(slot.waiting, "\n")) {
      if (shares_terminal_) ShowStatus("");
      stream_->Write(slot.waiting);
      stream_->Flush();
      std::string().swap(slot.waiting);
    }
    if (!slot.is_closed) break;
  }
}

}  // namespace lexivox
