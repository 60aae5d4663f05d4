#include "training/acoustic_trainer.h"

#include <algorithm>
#include <cmath>

#include "acoustic/gmm/native/native_format.h"
#include "base/archive.h"
#include "base/text_reader.h"
#include "training/alignment/first_alignment.h"
#include "training/alignment/forced_alignment.h"
#include "training/alignment/misfits.h"
#include "training/mixtures/discriminative.h"
#include "training/speech/takes.h"
#include "training/stages.h"
#include "training/transforms/projections.h"
#include "training/trees/tree_building.h"

namespace lexivox {
namespace {

// The first two stages only have to align, and need no more frames than these.
constexpr double kMonophoneFrames = 3e5;
constexpr double kFirstTreeFrames = 1.2e6;
// A round of EM samples this many frames for each density.
constexpr double kFramesForEachDensity = 200;
constexpr double kMmiFrames = 3e6;  // In each round.
constexpr int kLdaContext = 4;
constexpr int kNumLdaFeatures = 40;

int ChooseSampleRate(const std::vector<Clip>& clips) {
  const size_t num_narrow = std::count_if(
      clips.begin(), clips.end(),
      [](const Clip& clip) { return clip.sample_rate_hz < 16000; });
  return 2 * num_narrow > clips.size() ? 8000 : 16000;
}

// What the sessions' transforms add to the log-likelihood of a frame.
double AverageLogDeterminant(const AlignedSet& speech) {
  std::vector<double> frames(speech.space.transforms.size());
  if (frames.empty()) return 0;
  for (const Take* take : speech.takes)
    frames[take->session] += take->num_frames;
  double total = 0;
  for (size_t i = 0; i < frames.size(); ++i)
    total +=
        frames[i] * LogDeterminant(speech.set.TransformOf(i, speech.space));
  return total / static_cast<double>(CountFrames(speech.takes));
}

// Each stage aligns for the next, which starts afresh from a tree of its own.
class Trainer {
 public:
  Trainer(const TrainingLexicon& lexicon, const TrainingOptions& options,
          const Job& job, TrainingSet* set)
      : lexicon_(lexicon), options_(options), job_(job), set_(*set) {}

  NativeModel Run(uint64_t key) {
    Stages stages(
        job_,
        HashBytes(fmt::format("{} {} {} {} {}", options_.first_model,
                              options_.num_senones.value_or(0),
                              options_.num_densities.value_or(0),
                              options_.num_copies, options_.num_mmi_rounds),
                  key),
        [&](StateArchive& archive) {
          archive(set_, num_recorded_frames_, misfits_, space_.projection,
                  space_.transforms, model_.mfcc, model_.prior_mean,
                  model_.projection, model_.phones, model_.silence,
                  model_.noises, model_.tree.nodes, model_.loop_probabilities,
                  model_.mixtures, model_.unadapted);
        });
    if (!options_.keep_folder.empty()) CreateFolders(options_.keep_folder);
    const auto train = [&](const std::string& name,
                           const std::function<void()>& work) {
      stages.Run(name, [&] {
        work();
        EstimateTransitions(Speech(), &model_);
        if (!options_.keep_folder.empty())
          WriteNativeModel(model_, options_.keep_folder + "/" + name);
      });
    };
    stages.Run("features", [&] { ReadSpeech(); });
    train("monophones", [&] { TrainMonophones(); });
    train("triphones", [&] {
      Align(ClipsFor(HUGE_VAL));
      misfits_ = FindMisfits(Speech(), model_);
      TrainFirstTree();
    });
    stages.Run("copies", [&] {
      Align(ClipsFor(HUGE_VAL));
      AddAlteredTakes(options_.num_copies, lexicon_, job_.workers, &set_);
    });
    train("lda", [&] { TrainLda(); });
    train("sat", [&] {
      TrainAdaptively("sat", 0.5, 0.25, 10);
      // Only a model that is written needs its twin.
      if (!options_.keep_folder.empty()) AddTwin(0);
    });
    train("realigned", [&] {
      Align(ClipsFor(HUGE_VAL));
      TrainAdaptively("realigned", 1, 1, 22);
      AddTwin(2);
    });
    for (int round = 0; round < options_.num_mmi_rounds; ++round)
      train(fmt::format("mmi-{}", round + 1),
            [&] { TrainDiscriminatively(round); });
    return std::move(model_);
  }

 private:
  void ReadSpeech() {
    model_.mfcc = set_.mfcc =
        NativeModel::MfccFor(ChooseSampleRate(set_.clips));
    model_.phones = lexicon_.phones();
    model_.silence = set_.silence = lexicon_.silence();
    model_.noises = {lexicon_.noise(), lexicon_.babble()};
    AddRecordedTakes(job_.workers, job_.warn, &set_);
    model_.prior_mean = set_.prior_mean;
    for (const Take& take : set_.takes) num_recorded_frames_ += take.num_frames;
    if (num_recorded_frames_ == 0)
      Fail("no recording can be trained on; mend what the warnings name");
    job_.report(fmt::format("{}, {:.1f} minutes at {} Hz",
                            Counted(set_.clips.size(), "recording"),
                            set_.mfcc.SecondsAt(1) * num_recorded_frames_ / 60,
                            set_.mfcc.sample_rate_hz));
  }

  double NumSenones() const {
    return options_.num_senones.value_or(
        std::min(0.5 * std::pow(num_recorded_frames_, 0.56), 6000.0));
  }
  double NumDensities() const {
    return options_.num_densities.value_or(
        std::min(0.68 * std::pow(num_recorded_frames_, 0.7), 1e5));
  }

  // Clips from all over the corpus, with about that many frames.
  std::vector<size_t> ClipsFor(double num_frames) const {
    std::vector<size_t> clips;
    double owed = 0;
    for (size_t clip = 0; clip < set_.clips.size(); ++clip) {
      const int32_t length = set_.takes[clip].num_frames;
      if (length == 0 ||
          std::binary_search(misfits_.begin(), misfits_.end(), clip))
        continue;
      owed += length * std::min(1.0, num_frames / num_recorded_frames_);
      if (owed <= 0) continue;
      clips.push_back(clip);
      owed -= length;
    }
    return clips;
  }

  AlignedSet Speech() const {
    return {set_, set_.RequireAlignedTakes(), space_, job_.workers};
  }

  void Align(const std::vector<size_t>& clips) {
    set_.alignments.assign(set_.clips.size(), {});
    job_.workers.ForEach("aligning", clips.size(), [&](size_t i) {
      const size_t clip = clips[i];
      set_.SetAlignment(clip,
                        ForceAlignment(set_.clips[clip].words,
                                       set_.Features(set_.takes[clip], space_),
                                       lexicon_, model_));
    });
  }

  void StartTree(double num_senones) {
    constexpr double kLeastRecordedFrames = 50;
    const AlignedSet speech = Speech();
    const int32_t step = StepFor(speech.takes, 8e6);
    const double times_heard =
        set_.takes.size() > set_.clips.size() ? 1 + options_.num_copies : 1;
    BuildTree(GatherContextStats(speech, step),
              {static_cast<size_t>(num_senones),
               kLeastRecordedFrames * times_heard / step},
              &model_);
    model_.unadapted.clear();
  }

  // Rounds of EM, with splits in the first three quarters. `prepare` comes
  // before each, and gets its number from 0.
  void TrainMixtures(const std::string& stage, double num_densities,
                     int num_rounds, const std::function<void(int)>& prepare) {
    const auto num_senones = static_cast<double>(model_.mixtures.size());
    const std::vector<double> senone_frames =
        EstimateTransitions(Speech(), &model_);
    for (int round = 0; round < num_rounds; ++round) {
      prepare(round);
      const double grown = std::min(1.0, (round + 1) / (0.75 * num_rounds));
      const double least = std::min(2 * num_senones, num_densities);
      GrowMixtures(least * std::pow(num_densities / least, grown),
                   senone_frames, &model_);
      const AlignedSet speech = Speech();
      const size_t count = CountDensities(model_.mixtures);
      // The last rounds set what is kept, so they take more frames.
      const double wanted = kFramesForEachDensity * static_cast<double>(count) *
                            (round + 2 >= num_rounds ? 3 : 1);
      const double log_likelihood =
          RunEmRound(speech, model_.tree, StepFor(speech.takes, wanted), round,
                     &model_.mixtures);
      job_.report(fmt::format(
          "{} {}/{}: {} senones, {} Gaussians, log-likelihood {:.3f}", stage,
          round + 1, num_rounds, num_senones, count,
          log_likelihood + AverageLogDeterminant(speech)));
    }
  }

  void SetProjection(const Eigen::MatrixXf& projection) {
    model_.projection = space_.projection = projection;
  }

  void TrainMonophones() {
    const std::vector<size_t> clips = ClipsFor(kMonophoneFrames);
    if (options_.first_model.empty()) {
      AlignEvenly(clips, lexicon_, &set_);
    } else {
      AlignWithModel(OpenFirstModel(options_, job_), clips, lexicon_,
                     job_.workers, &set_);
    }
    SetProjection(DeltaProjection(set_, Speech().takes));
    StartTree(0);
    TrainMixtures("monophones", std::min(NumDensities() / 2, 1000.0), 16,
                  [&](int /*round*/) {
                    Align(clips);
                    EstimateTransitions(Speech(), &model_);
                  });
  }

  void TrainFirstTree() {
    const std::vector<size_t> clips = ClipsFor(kFirstTreeFrames);
    Align(clips);
    StartTree(std::min(NumSenones() / 2, 1000.0));
    TrainMixtures("triphones", std::min(NumDensities() / 2, 6000.0), 10,
                  [&](int round) {
                    if (round == 3 || round == 7) Align(clips);
                  });
  }

  void TrainLda() {
    SetProjection(
        LdaProjection(Speech(), model_, kLdaContext, kNumLdaFeatures));
    StartTree(NumSenones() / 2);
    TrainMixtures("lda", NumDensities() / 4, 12, [&](int round) {
      if (round == 0 || round % 2 == 1) return;
      const Eigen::MatrixXf mllt = EstimateMllt(Speech(), model_);
      SetProjection(Product(mllt, space_.projection));
      for (Mixture& mixture : model_.mixtures)
        mixture.means = Product(mllt, mixture.means);
    });
  }

  // The shares are of the final numbers of senones and densities.
  void TrainAdaptively(const std::string& stage, double senone_share,
                       double density_share, int num_rounds) {
    const auto adapt = [&] {
      space_.transforms =
          EstimateSessionTransforms(Speech(), model_, &set_.file);
    };
    adapt();
    StartTree(senone_share * NumSenones());
    TrainMixtures(stage, density_share * NumDensities(), num_rounds,
                  [&](int round) {
                    if (round == num_rounds / 2) adapt();
                  });
  }

  void AddTwin(int num_rounds) {
    const AlignedSet speech = Speech();
    const int32_t step = StepFor(
        speech.takes, 3 * kFramesForEachDensity *
                          static_cast<double>(CountDensities(model_.mixtures)));
    model_.unadapted = UnadaptedTwin(speech, model_, step);
    const FeatureSpace plain{space_.projection, {}};
    for (int i = 0; i < num_rounds; ++i)
      RunEmRound({set_, speech.takes, plain, job_.workers}, model_.tree, step,
                 i, &model_.unadapted);
  }

  // Each round hears other copies of the speech, which keeps it from learning
  // any by heart.
  void TrainDiscriminatively(int round) {
    const AlignedSet all = Speech();
    const size_t step = StepFor(all.takes, kMmiFrames);
    AlignedSet part{set_, {}, space_, job_.workers};
    for (size_t i = round % step; i < all.takes.size(); i += step)
      part.takes.push_back(all.takes[i]);
    const double share = MmiTrainer(all, model_).RunRound(part, &model_);
    job_.report(
        fmt::format("mmi {}/{}: {:.1f}% of the frames' posteriors right",
                    round + 1, options_.num_mmi_rounds, 100 * share));
  }

  const TrainingLexicon& lexicon_;
  const TrainingOptions& options_;
  const Job& job_;
  TrainingSet& set_;
  std::vector<size_t> misfits_;  // Sorted.
  double num_recorded_frames_ = 0;
  FeatureSpace space_;
  NativeModel model_;
};

}  // namespace

std::shared_ptr<const ModelSources> OpenFirstModel(
    const TrainingOptions& options, const Job& job) {
  if (options.first_model.empty()) return nullptr;
  ModelOptions model;
  model.acoustic_model = options.first_model;
  model.dictionary = job.model_folder + "/" + kNativeDictionaryFile;
  const auto sources = std::make_shared<const ModelSources>(model);
  sources->LoadPronouncer(IgnoreWarning);
  return sources;
}

NativeModel TrainAcousticModel(const TrainingLexicon& lexicon,
                               const TrainingOptions& options, const Job& job,
                               uint64_t key, TrainingSet* set) {
  return Trainer(lexicon, options, job, set).Run(key);
}

}  // namespace lexivox
