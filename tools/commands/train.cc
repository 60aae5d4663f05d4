#include "tools/commands/train.h"

#include <thread>

#include "tools/program/console.h"
#include "tools/program/progress_log.h"
#include "training/adaptation/adapter.h"
#include "training/model_draft.h"
#include "training/trainer.h"

namespace lexivox {
namespace {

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

// `make` takes the corpus and a Job, and returns its last line.
template <class Make>
int MakeModel(const AdaptOptions& options, const Make& make) {
  if (options.output == kStandardStream)
    throw UsageError("-o needs a folder, as a model is several files");
  if (!ModelDraft::MayReplace(options.output))
    throw UsageError(
        options.output +
        ": holds other files than a trained model; give -o a new folder");
  const std::vector<CorpusEntry> corpus = ReadCorpora(options.corpora);
  ModelDraft draft(options.output, options.resumes);

  ProgressLog progress;
  const Workers workers{static_cast<size_t>(options.num_threads.value_or(
                            std::max(1U, std::thread::hardware_concurrency()))),
                        [&](std::string_view step, double share) {
                          progress.Update(step, share);
                        }};
  const std::string result = make(
      corpus, Job{draft.model_folder(), draft.work_folder(), options.resumes,
                  options.num_held_back, workers, PrintWarning, PrintNote});
  draft.Commit();
  PrintNote(result);
  return kExitDone;
}

}  // namespace

int RunTrain(const TrainOptions& options) {
  TrainingOptions training;
  training.dictionary = options.dictionary;
  training.uses_letters = options.uses_letters;
  training.first_model = options.model;
  training.num_senones = options.num_senones;
  training.num_densities = options.num_densities;
  training.num_copies = options.num_copies.value_or(training.num_copies);
  training.num_mmi_rounds =
      options.num_mmi_rounds.value_or(training.num_mmi_rounds);
  training.keep_folder = options.keep_folder;
  return MakeModel(options,
                   [&](const std::vector<CorpusEntry>& corpus, const Job& job) {
                     if (!options.keep_folder.empty())
                       CreateFolders(options.keep_folder);
                     return Train(corpus, training, job);
                   });
}

int RunAdapt(const AdaptOptions& options) {
  ModelOptions model;
  model.acoustic_model = options.model;
  model.dictionary = options.dictionary;
  return MakeModel(options,
                   [&](const std::vector<CorpusEntry>& corpus, const Job& job) {
                     return Adapt(corpus, model, job);
                   });
}

}  // namespace lexivox
