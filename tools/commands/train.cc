#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "acoustic/gmm/gaussian_mixtures.h"
#include "tools/hub/models.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"
#include "tools/program/progress_log.h"
#include "training/adaptation/adapter.h"
#include "training/head/head_jobs.h"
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
  std::string keep_folder;
  HeadOptions head;
};

struct TrainOptions : AdaptOptions {
  bool uses_letters = false;
  std::string digraphs;
  std::optional<int> num_senones;
  std::optional<int> num_densities;
  std::optional<int> num_copies;
  std::optional<int> num_mmi_rounds;
  bool is_neural = false;
  bool is_head_only = false;
};

// `make` takes the corpus and a Job, and returns its last line.
template <class Make>
int MakeModel(const AdaptOptions& options, const Make& make) {
  if (options.output == kStandardStream)
    throw UsageError("-o needs a folder, as a model is several files");
  if (!ModelDraft::MayReplace(options.output, options.keep_folder))
    throw UsageError(
        options.output +
        ": holds other files than a trained model; give -o a new folder");
  const std::vector<CorpusEntry> corpus =
      ReadCorpora(options.corpora, PrintWarning);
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

void RefuseWav2Vec2(const AdaptOptions& options) {
  if (FindModel(options.model).is_wav2vec2())
    throw UsageError(options.model +
                     ": is no folder of a GMM or a head, and a wav2vec2 cannot "
                     "be trained here; check the path");
}

ModelOptions BaseModelOf(const AdaptOptions& options) {
  ModelOptions model;
  model.acoustic_model = options.model;
  model.dictionary = options.dictionary;
  return model;
}

void RefuseHeadFlags(const HeadOptions& head, const char* needed) {
  if (head.num_epochs || !(head.encoder + head.sounds + head.rooms).empty())
    throw UsageError(fmt::format(
        "--encoder, --sounds, --rooms and --epochs are for a head, and need {}",
        needed));
}

HeadOptions NewHeadOf(const TrainOptions& options) {
  HeadOptions head = options.head;
  head.num_copies = options.num_copies;
  if (head.encoder.empty()) head.encoder = GetEncoder(kHubEncoders[0]);
  return head;
}

int RunTrain(const TrainOptions& options) {
  RefuseWav2Vec2(options);
  if (!options.is_neural && !options.is_head_only)
    RefuseHeadFlags(options.head, "--neural or --head-only");
  TrainingOptions training;
  training.dictionary = options.dictionary;
  training.uses_letters = options.uses_letters;
  training.digraphs = options.digraphs;
  training.first_model = options.model;
  training.num_senones = options.num_senones;
  training.num_densities = options.num_densities;
  training.num_copies = options.num_copies.value_or(training.num_copies);
  training.num_mmi_rounds =
      options.num_mmi_rounds.value_or(training.num_mmi_rounds);
  training.keep_folder = options.keep_folder;
  return MakeModel(options, [&](const std::vector<CorpusEntry>& corpus,
                                const Job& job) {
    if (options.is_head_only)
      return TrainHead(corpus, BaseModelOf(options), NewHeadOf(options), job);
    GetMissingParts(options.model);
    if (options.is_neural) training.head = NewHeadOf(options);
    return Train(corpus, training, job);
  });
}

int RunAdapt(const AdaptOptions& options) {
  RefuseWav2Vec2(options);
  const ModelPlace place = FindModel(options.model);
  if (!place.is_neural()) RefuseHeadFlags(options.head, "a neural --model");
  return MakeModel(
      options, [&](const std::vector<CorpusEntry>& corpus, const Job& job) {
        if (!place.is_neural()) return Adapt(corpus, BaseModelOf(options), job);
        HeadOptions head = options.head;
        if (head.encoder.empty())
          head.encoder = GetEncoder(HubEncoderOf(place.head_folder));
        return AdaptHead(corpus, BaseModelOf(options), head, job);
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
                  "Recordings to test on (default: about one in 20, or 100)");
  flags.AddNumber("-j,--jobs", &options->num_threads, 1, 1024, "N",
                  "Threads (default: all cores)");
}

void AddHeadFlags(const Flags& flags, HeadOptions* head) {
  flags.AddText("--encoder", &head->encoder, "DIR",
                "A head's encoder (default: its own, or openai/whisper-base)");
  flags.AddText("--sounds", &head->sounds, "DIR",
                "Recorded noises for a head's copies");
  flags.AddText("--rooms", &head->rooms, "DIR",
                "Rooms' impulse responses for a head's copies");
  flags.AddNumber("--epochs", &head->num_epochs, 1, 1000, "N",
                  "A head's passes over the speech (default: by its amount)");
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
  command
      .AddText("--digraphs", &command->digraphs, "FILE",
               "Lists what else is one letter, such as ch sh ng' :")
      .Excludes({"--dict", "--model"});
  command.AddNumber("--senones", &command->num_senones, 1,
                    static_cast<int>(kMaxSenones), "N",
                    "Tied states (default: by the amount of speech)");
  command.AddNumber("--gaussians", &command->num_densities, 1, 1000000, "N",
                    "Gaussians in all (default: by the amount of speech)");
  command.AddNumber(
      "--copies", &command->num_copies, 0, 100, "N",
      "Copies of the speech in other voices, rooms and noise (default: 3, or "
      "fewer for a head on many hours)");
  command.AddNumber("--mmi-rounds", &command->num_mmi_rounds, 0, 100, "N",
                    "Rounds of discriminative training (default: 1)");
  command.AddText("--keep", &command->keep_folder, "DIR",
                  "Also write the model of each stage");
  command.AddSwitch("--neural", &command->is_neural,
                    "Then train a neural head on the GMM's alignments");
  command
      .AddSwitch("--head-only", &command->is_head_only,
                 "Train no GMM, but a neural head on that of --model "
                 "(default: US English)")
      .Excludes({"--letters", "--digraphs", "--senones", "--gaussians",
                 "--mmi-rounds", "--keep", "--neural"});
  AddHeadFlags(command, &command->head);
}

void AddAdapt(const Flags& parent) {
  const auto command = parent.AddCommand(
      "adapt", "Move a model towards a voice, accent or microphone",
      "lexivox adapt my-recordings -o my-model", RunAdapt);
  AddCorpusFlags(command, command.options());
  command.AddText("--model", &command->model, "DIR",
                  "The model to start from (default: Lexivox's US English)");
  AddHeadFlags(command, &command->head);
}

const CommandEntry kTrainEntry(4, AddTrain);
const CommandEntry kAdaptEntry(5, AddAdapt);

}  // namespace
}  // namespace lexivox
