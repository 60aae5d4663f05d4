#ifndef LEXIVOX_TRAINING_MODEL_DRAFT_H_
#define LEXIVOX_TRAINING_MODEL_DRAFT_H_

#include <filesystem>
#include <string>

#include "base/file.h"

namespace lexivox {

// The folder DIR.unfinished, in which a model for DIR is made. DIR changes only
// at Commit(), and then in one step.
class ModelDraft {
 public:
  // Throws if another process has it. Unless it `resumes`, it drops earlier
  // work.
  ModelDraft(const std::string& target, bool resumes);
  ModelDraft(const ModelDraft&) = delete;
  ModelDraft& operator=(const ModelDraft&) = delete;
  // Leaves the folder only if there is something to resume.
  ~ModelDraft();

  // Whether a folder is new, empty, or holds a model that was trained or
  // adapted.
  static bool MayReplace(const std::string& target);

  std::string work_folder() const { return work_; }
  std::string model_folder() const { return work_ / "model"; }

  // Files in DIR that are no part of its old model stay.
  void Commit();

 private:
  void KeepOtherFiles() const;
  void DropWork() const;

  std::filesystem::path target_;
  std::filesystem::path work_;
  File lock_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_MODEL_DRAFT_H_
