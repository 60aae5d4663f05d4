#include "training/model_draft.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <set>

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/native/native_format.h"
#include "acoustic/neural/head.h"
#include "base/platform.h"
#include "training/corpus/corpus_check.h"

namespace lexivox {
namespace {

namespace fs = std::filesystem;
using Names = std::set<fs::path>;

constexpr const char* kLockFile = "lock";

bool IsNewOrEmpty(const fs::path& folder) {
  std::error_code ignored;
  return !PathExists(folder) ||
         (IsFolder(folder) && fs::is_empty(folder, ignored));
}

bool AreOnOneDisk(const fs::path& a, const fs::path& b) {
  struct stat first {};
  struct stat second {};
  return stat(a.c_str(), &first) != 0 || stat(b.c_str(), &second) != 0 ||
         first.st_dev == second.st_dev;
}

Names NamesIn(const fs::path& folder) {
  Names names;
  for (const fs::path& entry : fs::directory_iterator(folder))
    names.insert(entry.filename());
  return names;
}

// All that training or adapting may have written in a folder.
Names NamesOfModelFiles(const std::string& folder) {
  Names names = {kNativeAcousticFile,   kNativeCalibrationFile,
                 kNativeDictionaryFile, kNativeLanguageModelFile,
                 kNativeVariantsFile,   kAdaptationFile,
                 kLeftOutFile,          kHeadFile,
                 kHeadCalibrationFile};
  // Only adapting copies another toolkit's files.
  if (!PathExists(folder + "/" + kAdaptationFile)) return names;
  try {
    const ModelFolder model(folder);
    for (const fs::path file : model.files()) names.insert(file.filename());
  } catch (const Error&) {
    // It has only a part of a model.
  }
  return names;
}

// Neither call goes into a folder, so what others put there stays.
void RemoveModel(const fs::path& folder) {
  std::error_code ignored;
  if (fs::is_symlink(folder, ignored)) return;
  for (const fs::path& name : NamesOfModelFiles(folder))
    unlink((folder / name).c_str());
  rmdir(folder.c_str());
}

// Whether a folder can be swapped for another without anyone missing it.
bool HoldsOnlyModel(const fs::path& folder) {
  const Names ours = NamesOfModelFiles(folder);
  std::error_code ignored;
  return !fs::equivalent(folder, ".", ignored) &&
         std::all_of(fs::directory_iterator(folder), fs::directory_iterator(),
                     [&](const fs::directory_entry& entry) {
                       return !entry.is_directory() &&
                              ours.count(entry.path().filename()) != 0;
                     });
}

// As an interrupted run leaves it, whose stages are kept within it.
bool HoldsOnlyStages(const fs::path& folder, const std::string& keep_folder) {
  if (keep_folder.empty() || !IsFolder(folder)) return false;
  std::error_code error;
  const fs::path way = fs::relative(keep_folder, folder, error);
  if (error || way.empty()) return false;
  const fs::directory_iterator entries(folder, error);
  return std::all_of(begin(entries), end(entries), [&](const fs::path& entry) {
    return way == "."
               ? PathExists(entry / kNativeAcousticFile) || IsNewOrEmpty(entry)
               : entry.filename() == *way.begin();
  });
}

}  // namespace

bool ModelDraft::MayReplace(const std::string& target,
                            const std::string& keep_folder) {
  return IsNewOrEmpty(target) || HoldsOnlyStages(target, keep_folder) ||
         PathExists(target + "/" + kNativeAcousticFile) ||
         PathExists(target + "/" + kHeadFile) ||
         PathExists(target + "/" + kAdaptationFile);
}

ModelDraft::ModelDraft(const std::string& target) {
  std::error_code error;
  target_ = fs::weakly_canonical(fs::absolute(target, error), error);
  if (error)
    Fail("{}: cannot write: {}; choose another place", target, error.message());
  if (!target_.has_filename()) target_ = target_.parent_path();
  if (!AreOnOneDisk(target_, target_.parent_path()))
    Fail(
        "{}: is the top of a disk, which cannot be replaced; name a folder "
        "within it",
        target);
  work_ = target_.string() + ".unfinished";
  if (!IsNewOrEmpty(work_) && !PathExists(work_ / kLockFile))
    Fail("{}: is in the way; move it, or give -o another name", work_.string());
  for (fs::path parent = work_.parent_path(); !PathExists(parent);
       parent = parent.parent_path())
    new_parents_.push_back(parent);
  CreateFolders(work_);
  lock_ = File(
      open((work_ / kLockFile).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666),
      work_);
  if (lock_.descriptor() < 0)
    Fail("{}: cannot write: {}; choose another place", work_.string(),
         SystemError());
  if (flock(lock_.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    Fail(
        "{}: another process is making this model; wait for it, or give -o "
        "another name",
        target);
  RemoveModel(model_folder());
  CreateFolders(model_folder());
}

ModelDraft::~ModelDraft() {
  RemoveModel(model_folder());
  if (PathExists(work_ / kCheckpointFile)) return;
  unlink((work_ / kFeaturesFile).c_str());
  unlink((work_ / kLockFile).c_str());
  rmdir(work_.c_str());
  for (const fs::path& parent : new_parents_) rmdir(parent.c_str());
}

bool ModelDraft::ExchangeFolders() const {
  if (!HoldsOnlyModel(target_)) return false;
  fs::permissions(model_folder(), fs::status(target_).permissions());
  return ExchangePaths(model_folder(), target_);
}

void ModelDraft::ReplaceFiles() const {
  Names old_names = NamesOfModelFiles(target_);
  const Names ours = NamesOfModelFiles(model_folder());
  Names new_names;
  for (const fs::path& name : NamesIn(model_folder())) {
    if (ours.count(name) == 0) continue;
    if (IsFolder(target_ / name) ||
        (PathExists(target_ / name) && old_names.count(name) == 0))
      Fail("{}: is in the way; move it and go on with --resume",
           (target_ / name).string());
    new_names.insert(name);
  }
  for (const fs::path& name : new_names) {
    fs::rename(model_folder() / name, target_ / name);
    old_names.erase(name);
  }
  for (const fs::path& name : old_names) unlink((target_ / name).c_str());
}

void ModelDraft::Commit() {
  try {
    if (!PathExists(target_)) {
      fs::rename(model_folder(), target_);
    } else if (!ExchangeFolders()) {
      ReplaceFiles();
    }
  } catch (const fs::filesystem_error& error) {
    Fail("{}: cannot replace: {}; mend that and go on with --resume",
         target_.string(), error.code().message());
  }
  unlink((work_ / kSecondCheckpointFile).c_str());
  unlink((work_ / kCheckpointFile).c_str());
}

}  // namespace lexivox
