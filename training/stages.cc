#include "training/stages.h"

#include <unistd.h>

#include <cstring>

#include "base/archive.h"
#include "base/file.h"
#include "base/output_file.h"
#include "base/sealed_file.h"

namespace lexivox {
namespace {

constexpr SealedFormat kCheckpointFormat = {"LXVSTAGE", 1, "a checkpoint"};

}  // namespace

void StateArchive::TransferBytes(void* data, size_t size) {
  if (size == 0) return;
  if (reader_) {
    std::memcpy(data, reader_->ReadBytes(size).data(), size);
  } else {
    bytes_.append(static_cast<const char*>(data), size);
  }
}

Stages::Stages(const Job& job, uint64_t key,
               std::function<void(StateArchive&)> visit, const char* file)
    : path_(job.work_folder + "/" + file),
      second_path_(job.work_folder + "/" + kSecondCheckpointFile),
      key_(HashBytes(LEXIVOX_VERSION, key + kCheckpointFormat.version)),
      visit_(std::move(visit)) {
  if (!job.resumes || !PathExists(path_)) return;
  // Reading it whole would mark it as an input, which may not be replaced.
  const Array<char> bytes = File::OpenForReading(path_).Map();
  std::optional<StateArchive> archive;
  try {
    archive.emplace(
        kCheckpointFormat.Unseal({bytes.data(), bytes.size()}, path_));
  } catch (const Error&) {
    Fail("{}: is damaged; start afresh, without --resume", path_);
  }
  uint64_t stored_key = 0;
  (*archive)(stored_key);
  if (stored_key != key_)
    Fail(
        "{}: was begun with other recordings, texts, options or another "
        "release; give the same, or start afresh without --resume",
        job.work_folder);
  std::string last_name;
  (*archive)(num_done_, last_name);
  visit_(*archive);
  job.report("resuming after the stage " + last_name);
}

void Stages::Run(std::string name, const std::function<void()>& work) {
  if (++num_seen_ <= num_done_) return;
  // No sooner, so that a command that is refused loses no earlier run. No
  // later, as the work overwrites the features that the checkpoint refers to.
  if (num_seen_ == 1) {
    unlink(second_path_.c_str());
    unlink(path_.c_str());
  }
  work();
  StateArchive archive;
  archive(key_, num_seen_, name);
  visit_(archive);
  WriteWholeFile(path_, kCheckpointFormat.Seal(archive.bytes()));
}

}  // namespace lexivox
