#include "training/head/head_trainer.h"

#include <algorithm>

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
#include "training/head/sequence_loss.h"
#include "training/networks/network_trainer.h"
#include "training/speech/takes.h"
#include "training/stages.h"
#include "training/trainer.h"

namespace lexivox {
namespace {

constexpr size_t kHiddenWidth = 384;
constexpr size_t kSummaryWidth = 192;
// Short runs make a step's frames more varied.
constexpr int64_t kRunFrames = 48;
constexpr int64_t kRunsInPart = SequenceLoss::kNumRuns;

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
                  network_);
        });
    const RecordedSounds recorded =
        ReadRecordedSounds(options_.sounds, options_.rooms,
                           kEncoderClock.sample_rate_hz, job_.warn);
    stages.Run("alignments", [&] { Align(lexicon); });
    stages.Run("encoding", [&] { Encode(recorded); });
    ClassCounter counter(num_classes_);
    store_.ForEachPiece([&](Span<int32_t> classes) { counter.Add(classes); });
    const ClassBigram bigram = counter.Estimate();
    head_.log_priors = bigram.log_priors;
    for (int epoch = 0; epoch < options_.num_epochs; ++epoch)
      stages.Run(fmt::format("epoch-{}", epoch + 1),
                 [&] { RunEpoch(epoch, bigram); });
    head_.layers = network_.Layers();
    return std::move(head_);
  }

 private:
  void Align(const TrainingLexicon& lexicon) {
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
    const std::vector<const Take*> aligned = set_.RequireAlignedTakes();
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
    job_.report(fmt::format("{:.1f} minutes encoded, for {} classes",
                            kEncoderClock.SecondsAt(store_.num_frames()) / 60,
                            num_classes_));
  }

  void RunEpoch(int epoch, const ClassBigram& bigram) {
    // Until then the scores are too rough for sequences to teach more.
    constexpr double kShareOfFramesAlone = 0.1;
    constexpr int64_t kRunsInStep = NetworkTrainer::kNumParts * kRunsInPart;
    if (epoch == 0) network_ = NetworkTrainer(RandomHeadLayers(head_));
    std::vector<SequenceLoss> losses(NetworkTrainer::kNumParts, {bigram, {}});
    const int64_t num_steps =
        store_.num_frames() / (kRunsInStep * kRunFrames) + 1;
    Dice dice(epoch);
    const auto offset = static_cast<int64_t>(dice.Below(kRunFrames));
    const std::vector<size_t> runs = dice.Order(num_steps * kRunsInStep);
    Loss loss;
    for (int64_t step = 0; step < num_steps; ++step) {
      const double share =
          (static_cast<double>(step) + 0.5) / static_cast<double>(num_steps);
      const double progress = (epoch + share) / options_.num_epochs;
      const auto load = [&](size_t part, Examples* examples) -> Objective {
        examples->run_length = kRunFrames;
        examples->inputs.resize(
            kRunsInPart * kRunFrames,
            static_cast<Eigen::Index>(head_.input_means.size()));
        examples->classes.resize(kRunsInPart * kRunFrames);
        const size_t* own = &runs[step * kRunsInStep + part * kRunsInPart];
        for (int64_t i = 0; i < kRunsInPart; ++i)
          store_.ReadRun(offset + static_cast<int64_t>(own[i]) * kRunFrames,
                         i * kRunFrames, examples);
        if (progress < kShareOfFramesAlone) return CrossEntropy(num_classes_);
        return std::ref(losses[part]);
      };
      loss.Add(network_.Step(load, progress, job_.workers.num_threads));
      job_.workers.on_progress("learning", share);
    }
    job_.report(fmt::format("epoch {}/{}: {:.1f}% of the frames right",
                            epoch + 1, options_.num_epochs,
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

// With its adaptation, but for features with no transform, as many speakers
// have only a few seconds.
NativeModel AligningModel(const ModelFolder& folder) {
  if (!PathExists(folder.path() + "/" + kNativeAcousticFile))
    Fail(
        "{}: is a model of another toolkit; a head needs a GMM from 'lexivox "
        "train'",
        folder.path());
  NativeModel gmm = ReadNativeModel(folder.path());
  const AdaptableModel adapted = folder.Import();
  gmm.mixtures = ToMixtures(adapted.model.has_twin() ? adapted.twin
                                                     : adapted.model.mixtures);
  return gmm;
}

}  // namespace

std::string TrainHead(const std::vector<CorpusEntry>& corpus,
                      const HeadOptions& options, const Job& job) {
  const ModelFolder folder(FindModel(options.gmm).gmm_folder);
  NativeModel gmm = AligningModel(folder);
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
  // The GMM gives a live stream its partial results. A folder without one has
  // the shipped one.
  if (folder.path() != ShippedModelFolder() || !own_dictionary.empty())
    folder.CopyTo(job.model_folder);
  if (!own_dictionary.empty()) write(kNativeDictionaryFile, dictionary.text());
  ModelOptions model;
  model.acoustic_model = job.model_folder;
  model.encoder = options.encoder;
  return ConcludeTraining(model, set, lexicon, job, &checked);
}

}  // namespace lexivox
