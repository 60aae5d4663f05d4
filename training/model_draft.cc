#include "training/model_draft.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cstdio>
#include <set>

#include "acoustic/model_folder.h"
#include "acoustic/native/native_format.h"
#include "training/corpus/corpus_check.h"

namespace lexivox {
namespace {

namespace fs = std::filesystem;

constexpr const char* kLockFile = "lock";
constexpr const char* kOldModelFolder = "old";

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

std::set<fs::path> NamesOfModelFiles(const std::string& folder) {
  std::set<fs::path> names = {kNativeAcousticFile,   kNativeCalibrationFile,
                              kNativeDictionaryFile, kNativeLanguageModelFile,
                              kNativeVariantsFile,   kAdaptationFile,
                              kLeftOutFile};
  try {
    const ModelFolder model(folder);
    for (const fs::path file : model.files()) names.insert(file.filename());
  } catch (const Error&) {
    // It has no model, or only a part of one.
  }
  return names;
}

}  // namespace

bool ModelDraft::MayReplace(const std::string& target) {
  return IsNewOrEmpty(target) ||
         PathExists(target + "/" + kNativeAcousticFile) ||
         PathExists(target + "/" + kAdaptationFile);
}

ModelDraft::ModelDraft(const std::string& target, bool resumes) {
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
  // An earlier process may have ended between the two renames of Commit().
  if (!PathExists(target_)) fs::rename(work_ / kOldModelFolder, target_, error);
  fs::remove_all(model_folder(), error);
  if (!resumes) DropWork();
  CreateFolders(model_folder());
}

ModelDraft::~ModelDraft() {
  std::error_code ignored;
  fs::remove_all(model_folder(), ignored);
  if (fs::exists(work_ / kCheckpointFile, ignored)) return;
  DropWork();
  fs::remove(work_ / kLockFile, ignored);
  fs::remove(work_, ignored);
}

void ModelDraft::DropWork() const {
  std::error_code ignored;
  for (const char* name : {kCheckpointFile, kFeaturesFile, kOldModelFolder})
    fs::remove_all(work_ / name, ignored);
}

void ModelDraft::KeepOtherFiles() const {
  const std::set<fs::path> old_names = NamesOfModelFiles(target_);
  constexpr auto kAsTheyAre =
      fs::copy_options::recursive | fs::copy_options::copy_symlinks;
  for (const fs::path& file : fs::directory_iterator(target_)) {
    const fs::path copy = model_folder() / file.filename();
    if (old_names.count(file.filename()) != 0 || PathExists(copy)) continue;
    std::error_code cannot_link;
    fs::copy(file, copy, kAsTheyAre | fs::copy_options::create_hard_links,
             cannot_link);
    if (!cannot_link) continue;
    fs::remove_all(copy);
    fs::copy(file, copy, kAsTheyAre);
  }
  fs::permissions(model_folder(), fs::status(target_).permissions());
}

void ModelDraft::Commit() {
  try {
    if (!PathExists(target_)) {
      fs::rename(model_folder(), target_);
    } else if (KeepOtherFiles();
               renameat2(AT_FDCWD, model_folder().c_str(), AT_FDCWD,
                         target_.c_str(), RENAME_EXCHANGE) != 0) {
      // Some network file systems cannot exchange.
      fs::remove_all(work_ / kOldModelFolder);
      fs::rename(target_, work_ / kOldModelFolder);
      fs::rename(model_folder(), target_);
    }
  } catch (const fs::filesystem_error& error) {
    Fail("{}: cannot replace: {}; mend that and go on with --resume",
         target_.string(), error.code().message());
  }
  DropWork();
}

}  // namespace lexivox
