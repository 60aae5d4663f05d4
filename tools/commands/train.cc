#include "tools/commands/train.h"

#include <filesystem>
#include <thread>

#include "acoustic/model_folder.h"
#include "acoustic/native/native_format.h"
#include "base/output_file.h"
#include "decoder/model/installed_files.h"
#include "graph/lm/compact_format.h"
#include "tools/console.h"
#include "tools/progress_log.h"
#include "training/trainer.h"

namespace lexivox {
namespace {

// The user's, or that of the first model; empty for the default.
std::string OwnDictionary(const TrainOptions& options) {
  if (!options.dictionary.empty() || options.first_model.empty())
    return options.dictionary;
  return ModelFolder(options.first_model).dictionary();
}

std::vector<CorpusEntry> ReadCorpora(const std::vector<std::string>& paths) {
  std::vector<CorpusEntry> all;
  for (size_t i = 0; i < paths.size(); ++i) {
    for (CorpusEntry& entry : ReadCorpus(paths[i], PrintWarning)) {
      // Two corpora may use one name for different people.
      if (!entry.speaker.empty())
        entry.speaker = fmt::format("{} {}", i, entry.speaker);
      all.push_back(std::move(entry));
    }
  }
  return all;
}

// Without contents, it removes the file that an earlier model left.
void WriteOptionalFile(const std::string& folder, const char* file,
                       const std::string& contents) {
  const std::string path = folder + "/" + file;
  if (!contents.empty()) return WriteWholeFile(path, contents);
  std::error_code error;
  std::filesystem::remove(path, error);
  if (error)
    Fail("{}: cannot remove: {}; choose another folder", path, error.message());
}

// Finds out before the work whether the model can be written.
void PrepareFolder(const std::string& folder) {
  if (folder == kStandardStream)
    throw UsageError("-o needs a folder, as a model is several files");
  std::error_code ignored;
  if (IsFolder(folder) && !std::filesystem::is_empty(folder, ignored) &&
      !PathExists(folder + "/" + kNativeAcousticFile))
    throw UsageError(
        folder +
        ": holds other files than a trained model; give -o a new folder");
  CreateFolders(folder);
  const OutputFile can_be_written(folder + "/" + kNativeAcousticFile);
}

}  // namespace

int RunTrain(const TrainOptions& options) {
  const std::vector<CorpusEntry> corpus = ReadCorpora(options.corpora);
  const std::string own_dictionary = OwnDictionary(options);
  const std::string dictionary_text =
      own_dictionary.empty()
          ? ""
          : TextReader::Open(own_dictionary, PrintWarning).text();
  PrepareFolder(options.output);
  MuteLibraries();  // The MP3 decoder prints its own complaints.

  ProgressLog progress;
  TrainingOptions training;
  training.dictionary =
      own_dictionary.empty() ? DebianDictionary() : own_dictionary;
  training.first_model = options.first_model;
  training.num_senones = options.num_senones;
  training.num_densities = options.num_densities;
  training.num_copies = options.num_copies.value_or(training.num_copies);
  training.num_mmi_rounds =
      options.num_mmi_rounds.value_or(training.num_mmi_rounds);
  training.workers.num_threads = options.num_threads.value_or(
      std::max(1U, std::thread::hardware_concurrency()));
  training.workers.on_progress = [&](std::string_view step, double share) {
    progress.Update(step, share);
  };
  training.warn = PrintWarning;
  training.report = PrintNote;
  if (!options.keep_folder.empty()) {
    CreateFolders(options.keep_folder);
    training.on_stage = [&](const std::string& stage,
                            const NativeModel& model) {
      WriteNativeModel(model, options.keep_folder + "/" + stage);
    };
  }
  const TrainedModel model = Train(corpus, training);

  WriteNativeModel(model.acoustic, options.output);
  WriteOptionalFile(options.output, kNativeDictionaryFile, dictionary_text);
  WriteOptionalFile(options.output, kNativeVariantsFile, model.variants);
  WriteWholeFile(options.output + "/" + kNativeLanguageModelFile,
                 ToCompactBytes(model.language));
  return kExitDone;
}

}  // namespace lexivox
