#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "acoustic/gmm/gaussian_mixtures.h"
#include "tools/hub/encoders.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"
#include "tools/program/progress_log.h"
#include "training/adaptation/adapter.h"
#include "training/head/head_trainer.h"
#include "training/model_draft.h"
#include "training/trainer.h"

namespace lexivox {
namespace {

struct AdaptOptions {
  std::vector<std::string> corpora;
  std::string output;
  std::string dictionary;
  std::string model;
  bool resumes = false;
  std::optional<int> num_held_back;
  std::optional<int> num_threads;
};

struct TrainOptions : AdaptOptions {
  bool uses_letters = false;
  std::string keep_folder;
  std::optional<int> num_senones;
  std::optional<int> num_densities;
  std::optional<int> num_copies;
  std::optional<int> num_mmi_rounds;
  bool is_head_only = false;
  HeadOptions head;
};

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
  ModelDraft draft(options.output);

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

int RunHeadTraining(const TrainOptions& options) {
  HeadOptions head = options.head;
  head.gmm = options.model;
  head.dictionary = options.dictionary;
  head.num_copies = options.num_copies.value_or(head.num_copies);
  return MakeModel(options,
                   [&](const std::vector<CorpusEntry>& corpus, const Job& job) {
                     if (head.encoder.empty())
                       head.encoder = GetEncoder(kHubEncoders[0]);
                     return TrainHead(corpus, head, job);
                   });
}

int RunTrain(const TrainOptions& options) {
  if (options.is_head_only) return RunHeadTraining(options);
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
                     GetAnyEncoder(options.model);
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

void AddCorpusFlags(const Flags& flags, AdaptOptions* options) {
  flags
      .AddTexts("CORPUS", &options->corpora, "",
                "Kaldi data folders, LibriSpeech trees, Common Voice .tsv "
                "files, or folders of recordings with texts")
      .Required();
  flags
      .AddText("-o,--output", &options->output, "DIR", "The new model's folder")
      .Required();
  flags.AddText("--dict", &options->dictionary, "FILE",
                "Pronouncing dictionary (default: --model's, or US English)");
  flags.AddSwitch("--resume", &options->resumes,
                  "Go on from the last stage that an interrupted run finished");
  flags.AddNumber("--hold-back", &options->num_held_back, 0, INT32_MAX, "N",
                  "Recordings to test on (default: one in 20, at most 100)");
  flags.AddNumber("-j,--jobs", &options->num_threads, 1, 1024, "N",
                  "Threads (default: all cores)");
}

void AddHeadFlags(const Flags& flags, TrainOptions* options) {
  flags
      .AddSwitch("--head-only", &options->is_head_only,
                 "Train no GMM, but a neural head on that of --model "
                 "(default: US English)")
      .Excludes(
          {"--letters", "--senones", "--gaussians", "--mmi-rounds", "--keep"});
  HeadOptions& head = options->head;
  for (const Flag& flag :
       {flags.AddText("--encoder", &head.encoder, "DIR",
                      "The head's encoder (default: openai/whisper-base)"),
        flags.AddText("--sounds", &head.sounds, "DIR",
                      "Recorded noises for the head's copies"),
        flags.AddText("--rooms", &head.rooms, "DIR",
                      "Rooms' impulse responses for the head's copies"),
        flags.AddNumber("--epochs", &head.num_epochs, 1, 1000, "N",
                        "The head's passes over the speech (default: 2)")})
    flag.Needs("--head-only");
}

void AddTrain(const Flags& parent) {
  const auto command = parent.AddCommand(
      "train", "Train an acoustic model on transcribed speech",
      "lexivox train corpus --dict words.dict -o my-model", RunTrain);
  AddCorpusFlags(command, command.options());
  command.AddText("--model", &command->model, "DIR",
                  "Align with this model first (default: a flat start)");
  command
      .AddSwitch(
          "--letters", &command->uses_letters,
          "Use letters as phones (default: if the texts are not English)")
      .Excludes({"--dict", "--model"});
  command.AddNumber("--senones", &command->num_senones, 1,
                    static_cast<int>(kMaxSenones), "N",
                    "Tied states (default: by the amount of speech)");
  command.AddNumber("--gaussians", &command->num_densities, 1, 1000000, "N",
                    "Gaussians in all (default: by the amount of speech)");
  command.AddNumber(
      "--copies", &command->num_copies, 0, 100, "N",
      "Copies of the speech in other voices, rooms and noise (default: 3, or 1 "
      "for a head)");
  command.AddNumber("--mmi-rounds", &command->num_mmi_rounds, 0, 100, "N",
                    "Rounds of discriminative training (default: 1)");
  command.AddText("--keep", &command->keep_folder, "DIR",
                  "Also write the model of each stage");
  AddHeadFlags(command, command.options());
}

void AddAdapt(const Flags& parent) {
  const auto command = parent.AddCommand(
      "adapt", "Move a model towards a voice, accent or microphone",
      "lexivox adapt my-recordings -o my-model", RunAdapt);
  AddCorpusFlags(command, command.options());
  command.AddText("--model", &command->model, "DIR",
                  "The model to start from (default: Lexivox's US English)");
}

const CommandEntry kTrainEntry(4, AddTrain);
const CommandEntry kAdaptEntry(5, AddAdapt);

}  // namespace
}  // namespace lexivox
