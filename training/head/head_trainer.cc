#include "training/head/head_trainer.h"

#include <algorithm>

#include "acoustic/neural/window_cutter.h"
#include "base/archive.h"
#include "decoder/model/hub_encoders.h"
#include "decoder/model/installed_files.h"
#include "training/head/encoded_speech.h"
#include "training/head/head_classes.h"
#include "training/head/sequence_loss.h"
#include "training/speech/takes.h"

namespace lexivox {
namespace {

constexpr size_t kHiddenWidth = 384;
constexpr size_t kSummaryWidth = 192;
// Short runs make a step's frames more varied.
constexpr int64_t kRunFrames = 48;
constexpr int64_t kRunsInPart = SequenceLoss::kNumRuns;

// Larger steps make a head forget the speech that it hears no more.
constexpr float kAdaptingStepScale = 0.1F;

int CopiesFor(const TrainingSet& set) {
  int64_t num_frames = 0;
  for (size_t clip = 0; clip < set.clips.size(); ++clip)
    num_frames += set.takes[clip].num_frames;
  const double hours = set.mfcc.SecondsAt(num_frames) / 3600;
  return hours < 5 ? 3 : (hours < 15 ? 2 : 1);
}

int EpochsFor(const FrameStore& store, bool is_trained) {
  // With more, one that knows many voices forgets them for the corpus's few.
  const double hours_to_hear = is_trained ? 15 : 30;
  const double hours = kEncoderClock.SecondsAt(store.num_frames()) / 3600;
  return static_cast<int>(
      std::clamp(std::round(hours_to_hear / hours), 2.0, 12.0));
}

}  // namespace

HeadTrainer::HeadTrainer(const HeadOptions& options, const Job& job)
    : options_(options),
      job_(job),
      encoder_(WhisperEncoder::Load(options.encoder)),
      recorded_(ReadRecordedSounds(options.sounds, options.rooms,
                                   kEncoderClock.sample_rate_hz, job.warn)) {}

void HeadTrainer::StartNew(const TiedPhones& gmm, bool borrows) {
  for (const HubEncoder& known : kHubEncoders) {
    if (!borrows || known.fingerprint != encoder_.fingerprint()) continue;
    const std::string path =
        ShippedModelFolder(known.model_name) + "/" + kHeadFile;
    head_ = ParseHeadBytes(ReadWholeFile(path), path);
    head_.layers.pop_back();
  }
  num_classes_ = TakeClasses(gmm, &head_);
  if (!head_.layers.empty()) return;
  head_.encoder_fingerprint = encoder_.fingerprint();
  // Phones are clearest about two thirds of the way up.
  const auto last = static_cast<uint32_t>(encoder_.num_blocks());
  if (last > 1) head_.taps.push_back(std::min((2 * last + 2) / 3, last - 1));
  head_.taps.push_back(last);
}

void HeadTrainer::StartFrom(const Head& head, const std::string& name) {
  if (head.encoder_fingerprint != encoder_.fingerprint())
    Fail("{}: is not the encoder of {}; name the one that it was trained on",
         options_.encoder, name);
  head_ = head;
  num_classes_ = head.log_priors.size();
  is_adapting_ = true;
}

std::vector<DenseLayer> HeadTrainer::FirstLayers() const {
  std::vector<DenseLayer> layers = head_.layers;
  if (is_adapting_) return layers;
  Dice dice(0);
  const auto add = [&](LayerForm form, size_t num_outputs) {
    const size_t width =
        layers.empty() ? head_.input_means.size() : layers.back().biases.size();
    layers.push_back(RandomLayer(form, width, num_outputs, &dice));
  };
  if (layers.empty()) {
    add({LayerKind::kRectified, 0}, kHiddenWidth);
    add({LayerKind::kResidual, 1}, kHiddenWidth);
    add({LayerKind::kResidual, 3}, kHiddenWidth);
    add({LayerKind::kLinear, 0}, kSummaryWidth);
  }
  add({LayerKind::kLinear, 0}, RoundUp(num_classes_, kTileColumns));
  std::copy(head_.log_priors.begin(), head_.log_priors.end(),
            layers.back().biases.begin());
  return layers;
}

Head HeadTrainer::Run(const std::function<void()>& align, uint64_t key,
                      TrainingSet* set) {
  FrameStore store(&set->file);
  const std::string settings = fmt::format(
      "{} {} {} {} {} {}",
      head_.layers.empty() ? 0 : HashBytes(ToHeadBytes(head_)),
      encoder_.fingerprint(), options_.sounds, options_.rooms,
      options_.num_copies.value_or(-1), options_.num_epochs.value_or(0));
  Stages stages(
      job_, HashBytes(settings, key),
      [&](StateArchive& archive) {
        archive(*set, store, head_.input_means, head_.input_scales, network_);
      },
      align ? kCheckpointFile : kSecondCheckpointFile);
  if (align) stages.Run("alignments", align);
  stages.Run("encoding", [&] { Encode(*set, &store); });
  ClassCounter counter(num_classes_);
  store.ForEachPiece([&](Span<int32_t> classes) { counter.Add(classes); });
  const ClassBigram bigram = counter.Estimate();
  if (!is_adapting_) head_.log_priors = bigram.log_priors;
  const int num_epochs =
      options_.num_epochs.value_or(EpochsFor(store, !head_.layers.empty()));
  for (int epoch = 0; epoch < num_epochs; ++epoch)
    stages.Run(fmt::format("epoch-{}", epoch + 1),
               [&] { RunEpoch(epoch, num_epochs, store, bigram); });
  head_.layers = network_.Layers();
  return std::move(head_);
}

void HeadTrainer::Encode(const TrainingSet& set, FrameStore* store) {
  SpeechEncoder speech(set, encoder_, job_.workers, &head_);
  if (head_.layers.empty()) speech.MeasureInputs();
  SoundBank sounds =
      MakeSounds(set, speech.clips(), kEncoderClock.sample_rate_hz,
                 speech.clips().size(), job_.workers);
  sounds.SetRecorded(recorded_);
  speech.EncodeAll(options_.num_copies.value_or(CopiesFor(set)), sounds, store);
  if (store->num_frames() == 0)
    Fail("the recordings can no longer be read; put them back");
  job_.report(fmt::format("{:.1f} minutes encoded, for {} classes",
                          kEncoderClock.SecondsAt(store->num_frames()) / 60,
                          num_classes_));
}

void HeadTrainer::RunEpoch(int epoch, int num_epochs, const FrameStore& store,
                           const ClassBigram& bigram) {
  // Until then the scores are too rough for sequences to teach more.
  constexpr double kShareOfFramesAlone = 0.1;
  constexpr int64_t kRunsInStep = NetworkTrainer::kNumParts * kRunsInPart;
  if (epoch == 0) network_ = NetworkTrainer(FirstLayers());
  if (is_adapting_) network_.ScaleSteps(kAdaptingStepScale);
  std::vector<SequenceLoss> losses(NetworkTrainer::kNumParts, {bigram, {}});
  const int64_t num_steps = store.num_frames() / (kRunsInStep * kRunFrames) + 1;
  Dice dice(epoch);
  const auto offset = static_cast<int64_t>(dice.Below(kRunFrames));
  const std::vector<size_t> runs = dice.Order(num_steps * kRunsInStep);
  Loss loss;
  for (int64_t step = 0; step < num_steps; ++step) {
    const double share =
        (static_cast<double>(step) + 0.5) / static_cast<double>(num_steps);
    const double progress = (epoch + share) / num_epochs;
    const auto load = [&](size_t part, Examples* examples) -> Objective {
      examples->run_length = kRunFrames;
      examples->inputs.resize(
          kRunsInPart * kRunFrames,
          static_cast<Eigen::Index>(head_.input_means.size()));
      examples->classes.resize(kRunsInPart * kRunFrames);
      const size_t* own = &runs[step * kRunsInStep + part * kRunsInPart];
      for (int64_t i = 0; i < kRunsInPart; ++i)
        store.ReadRun(offset + static_cast<int64_t>(own[i]) * kRunFrames,
                      i * kRunFrames, examples);
      if (progress < kShareOfFramesAlone && !is_adapting_)
        return CrossEntropy(num_classes_);
      return std::ref(losses[part]);
    };
    loss.Add(network_.Step(load, progress, job_.workers.num_threads));
    job_.workers.on_progress("learning", share);
  }
  job_.report(fmt::format("epoch {}/{}: {:.1f}% of the frames right", epoch + 1,
                          num_epochs, 100 * loss.num_right / loss.num_frames));
}

}  // namespace lexivox
