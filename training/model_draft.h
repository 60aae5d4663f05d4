#ifndef LEXIVOX_TRAINING_MODEL_DRAFT_H_
#define LEXIVOX_TRAINING_MODEL_DRAFT_H_

#include <filesystem>
#include <string>
#include <vector>

#include "base/file.h"

namespace lexivox {

// The folder DIR.unfinished, in which a model for DIR is made. DIR changes only
// at Commit(). Only files that training writes are ever deleted, by name.
class ModelDraft {
 public:
  // Throws if another process has it. An earlier run's checkpoint stays.
  explicit ModelDraft(const std::string& target);
  ModelDraft(const ModelDraft&) = delete;
  ModelDraft& operator=(const ModelDraft&) = delete;
  // Leaves the folder only if there is something to resume.
  ~ModelDraft();

  // Whether a folder is new, empty, or holds a model that was trained or
  // adapted. The folder of a run's stages may lie within it.
  static bool MayReplace(const std::string& target,
                         const std::string& keep_folder);

  std::string work_folder() const { return work_; }
  std::string model_folder() const { return work_ / "model"; }

  // Takes one step if DIR holds nothing but a model. Otherwise it replaces the
  // model's files one by one, and touches nothing else.
  void Commit();

 private:
  bool ExchangeFolders() const;
  void ReplaceFiles() const;

  std::filesystem::path target_;
  std::filesystem::path work_;
  std::vector<std::filesystem::path> new_parents_;  // From the inside out.
  File lock_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_MODEL_DRAFT_H_
