#include "training/head/head_trainer.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/native/native_format.h"
#include "acoustic/neural/window_cutter.h"
#include "base/archive.h"
#include "base/output_file.h"
#include "decoder/model/installed_files.h"
#include "decoder/model/model_place.h"
#include "training/alignment/forced_alignment.h"
#include "training/head/encoded_speech.h"
#include "training/head/head_classes.h"
#include "training/networks/network_trainer.h"
#include "training/speech/takes.h"
#include "training/stages.h"
#include "training/trainer.h"

namespace lexivox {
namespace {

constexpr size_t kHiddenWidth = 384;
constexpr size_t kSummaryWidth = 192;
// Short runs make a step's frames more varied.
constexpr int64_t kRunFrames = 32;
constexpr int64_t kRunsInPart = 16;

std::vector<DenseLayer> RandomHeadLayers(const Head& head) {
  Dice dice(0);
  std::vector<DenseLayer> layers;
  size_t width = head.input_means.size();
  const auto add = [&](LayerForm form, size_t num_outputs) {
    layers.push_back(RandomLayer(form, std::exchange(width, num_outputs),
                                 num_outputs, &dice));
  };
  add({LayerKind::kRectified, 0}, kHiddenWidth);
  add({LayerKind::kResidual, 1}, kHiddenWidth);
  add({LayerKind::kResidual, 3}, kHiddenWidth);
  add({LayerKind::kLinear, 0}, kSummaryWidth);
  add({LayerKind::kLinear, 0}, RoundUp(head.log_priors.size(), kTileColumns));
  std::copy(head.log_priors.begin(), head.log_priors.end(),
            layers.back().biases.begin());
  return layers;
}

class HeadTrainer {
 public:
  HeadTrainer(const HeadOptions& options, const Job& job, NativeModel gmm,
              WhisperEncoder encoder, TrainingSet* set)
      : options_(options),
        job_(job),
        gmm_(std::move(gmm)),
        encoder_(std::move(encoder)),
        set_(*set),
        store_(&set->file),
        num_classes_(TakeClasses(gmm_, &head_)) {
    head_.encoder_fingerprint = encoder_.fingerprint();
    // Phones are clearest about two thirds of the way up.
    const auto last = static_cast<uint32_t>(encoder_.num_blocks());
    if (last > 1) head_.taps.push_back(std::min((2 * last + 2) / 3, last - 1));
    head_.taps.push_back(last);
  }

  Head Run(const TrainingLexicon& lexicon, uint64_t key) {
    Stages stages(
        job_,
        HashBytes(
            fmt::format("{} {} {} {} {} {}", HashBytes(ToAcousticBytes(gmm_)),
                        options_.num_epochs, encoder_.fingerprint(),
                        options_.sounds, options_.rooms, options_.num_copies),
            key),
        [&](StateArchive& archive) {
          archive(set_, store_, head_.input_means, head_.input_scales,
                  head_.log_priors, network_);
        });
    const RecordedSounds recorded =
        ReadRecordedSounds(options_.sounds, options_.rooms,
                           kEncoderClock.sample_rate_hz, job_.warn);
    stages.Run("alignments", [&] { Align(lexicon); });
    stages.Run("encoding", [&] { Encode(recorded); });
    for (int epoch = 0; epoch < options_.num_epochs; ++epoch)
      stages.Run(fmt::format("epoch-{}", epoch + 1), [&] { RunEpoch(epoch); });
    head_.layers = network_.Layers();
    return std::move(head_);
  }

 private:
  // With no transforms, as many speakers have only a few seconds.
  void Align(const TrainingLexicon& lexicon) {
    if (!gmm_.unadapted.empty()) gmm_.mixtures = gmm_.unadapted;
    set_.mfcc = gmm_.mfcc;
    set_.silence = gmm_.silence;
    AddRecordedTakes(job_.workers, job_.warn, &set_);
    job_.workers.ForEach("aligning", set_.clips.size(), [&](size_t clip) {
      if (set_.takes[clip].num_frames == 0) return;
      set_.SetAlignment(
          clip,
          ForceAlignment(set_.clips[clip].words,
                         set_.Features(set_.takes[clip], {gmm_.projection, {}}),
                         lexicon, gmm_));
    });
    const std::vector<const Take*> aligned = set_.AlignedTakes();
    if (aligned.empty())
      Fail(
          "no recording fits its text; check that the texts belong to the "
          "recordings");
    job_.report(fmt::format("{} recordings aligned, {:.1f} minutes",
                            aligned.size(),
                            set_.mfcc.SecondsAt(CountFrames(aligned)) / 60));
  }

  void Encode(const RecordedSounds& recorded) {
    SpeechEncoder speech(set_, encoder_, job_.workers, &head_);
    speech.MeasureInputs();
    SoundBank sounds =
        MakeSounds(set_, speech.clips(), kEncoderClock.sample_rate_hz,
                   speech.clips().size(), job_.workers);
    sounds.SetRecorded(recorded);
    speech.EncodeAll(options_.num_copies, sounds, &store_);
    if (store_.num_frames() == 0)
      Fail("the recordings can no longer be read; put them back");
    // A class that was hardly heard must not win by its small prior.
    constexpr double kAddedFrames = 20;
    const std::vector<double> counts = store_.CountClasses(num_classes_);
    const double total = std::accumulate(counts.begin(), counts.end(), 1.0);
    for (const double count : counts)
      head_.log_priors.push_back(
          static_cast<float>(std::log((count + kAddedFrames) / total)));
    network_ = NetworkTrainer(RandomHeadLayers(head_), num_classes_);
    job_.report(fmt::format("{:.1f} minutes encoded, for {} classes",
                            kEncoderClock.SecondsAt(store_.num_frames()) / 60,
                            num_classes_));
  }

  void RunEpoch(int epoch) {
    constexpr int64_t kRunsInStep = NetworkTrainer::kNumParts * kRunsInPart;
    const int64_t num_steps =
        store_.num_frames() / (kRunsInStep * kRunFrames) + 1;
    Dice dice(epoch);
    const auto offset = static_cast<int64_t>(dice.Below(kRunFrames));
    std::vector<int32_t> runs(num_steps * kRunsInStep);
    std::iota(runs.begin(), runs.end(), 0);
    for (size_t i = runs.size(); i > 1; --i)
      std::swap(runs[i - 1], runs[dice.Below(i)]);
    Loss loss;
    for (int64_t step = 0; step < num_steps; ++step) {
      const auto load = [&](size_t part, Examples* examples) {
        examples->run_length = kRunFrames;
        examples->inputs.resize(
            kRunsInPart * kRunFrames,
            static_cast<Eigen::Index>(head_.input_means.size()));
        examples->classes.resize(kRunsInPart * kRunFrames);
        const int32_t* own = &runs[step * kRunsInStep + part * kRunsInPart];
        for (int64_t i = 0; i < kRunsInPart; ++i)
          store_.ReadRun(offset + own[i] * kRunFrames, i * kRunFrames,
                         examples);
      };
      const double share =
          (static_cast<double>(step) + 0.5) / static_cast<double>(num_steps);
      loss.Add(network_.Step(load, (epoch + share) / options_.num_epochs,
                             job_.workers.num_threads));
      job_.workers.on_progress("learning", share);
    }
    job_.report(fmt::format(
        "epoch {}/{}: cross-entropy {:.3f}, {:.1f}% of the frames right",
        epoch + 1, options_.num_epochs, loss.nats / loss.num_frames,
        100 * loss.num_right / loss.num_frames));
  }

  const HeadOptions& options_;
  const Job& job_;
  NativeModel gmm_;
  WhisperEncoder encoder_;
  TrainingSet& set_;
  FrameStore store_;
  Head head_;
  size_t num_classes_;
  NetworkTrainer network_;
};

// The GMM gives a live stream its partial results. A folder without one has the
// shipped one.
void CopyGmm(const ModelFolder& gmm, const std::string& target) {
  gmm.CopyTo(target);
  for (const std::filesystem::path file :
       {gmm.variants(), gmm.language_model()}) {
    if (!file.empty())
      WriteWholeFile(target / file.filename(), ReadWholeFile(file));
  }
}

}  // namespace

std::string TrainHead(const std::vector<CorpusEntry>& corpus,
                      const HeadOptions& options, const Job& job) {
  const ModelFolder folder(FindModel(options.gmm).gmm_folder);
  if (!PathExists(folder.path() + "/" + kNativeAcousticFile))
    Fail(
        "{}: is a model of another toolkit; a head needs a GMM from 'lexivox "
        "train'",
        folder.path());
  NativeModel gmm = ReadNativeModel(folder.path());
  WhisperEncoder encoder = WhisperEncoder::Load(options.encoder);
  const std::string own_dictionary =
      options.dictionary.empty() ? folder.dictionary() : options.dictionary;
  TextReader dictionary = TextReader::Open(
      own_dictionary.empty() ? DebianDictionary() : own_dictionary, job.warn);
  TrainingLexicon lexicon(&dictionary, job.warn);
  if (lexicon.phones() != gmm.phones)
    Fail(
        "{}: has other phones than {}; give the dictionary that it was trained "
        "with",
        dictionary.name(), folder.path());
  CheckedCorpus checked =
      CheckCorpus(corpus, dictionary.name(), kLeastToHoldBack, job, &lexicon);
  const uint64_t key = HashBytes(dictionary.text(), checked.Key());
  TrainingSet set(std::move(checked.clips),
                  job.work_folder + "/" + kFeaturesFile);

  const auto write = [&](const char* file, const std::string& bytes) {
    WriteWholeFile(job.model_folder + "/" + file, bytes);
  };
  write(kHeadFile, ToHeadBytes(HeadTrainer(options, job, std::move(gmm),
                                           std::move(encoder), &set)
                                   .Run(lexicon, key)));
  write(kHeadCalibrationFile, ToHeadCalibrationText({}));
  if (folder.path() != ShippedModelFolder() || !own_dictionary.empty())
    CopyGmm(folder, job.model_folder);
  if (!own_dictionary.empty()) write(kNativeDictionaryFile, dictionary.text());
  ModelOptions model;
  model.acoustic_model = job.model_folder;
  model.encoder = options.encoder;
  return ConcludeTraining(model, set, lexicon, job, &checked);
}

}  // namespace lexivox
