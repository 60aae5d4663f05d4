#include "training/mixtures/discriminative.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "acoustic/gmm/scoring/fixed_point.h"
#include "acoustic/gmm/scoring/scorer.h"

namespace lexivox {
namespace {

// On acoustic costs beside the bigrams', so that many rivals count.
constexpr float kMmiScale = 0.15F;
// Added to the log-likelihood of a wrong phone in each frame.
constexpr float kBoost = 0.1F;
// A transcript's state may lie this far from where it was aligned.
constexpr int32_t kSlackFrames = 4;

float LoopWeight(const NativeModel& model, SenoneId senone) {
  return std::pow(model.loop_probabilities[senone], kMmiScale);
}

float ExitWeight(const NativeModel& model, SenoneId senone) {
  return std::pow(1 - model.loop_probabilities[senone], kMmiScale);
}

std::vector<SenoneId> SenonesOf(const StateRuns& runs,
                                const ContextTree& tree) {
  std::vector<SenoneId> senones;
  for (const StateRun& run : runs)
    senones.push_back(tree.Senone(run.state.triphone, run.state.state));
  return senones;
}

// Makes a frame's shares add up to 0 again, after the small ones were dropped.
void Balance(FrameShare* first, FrameShare* end) {
  float gained = 0;
  float lost = 0;
  for (const FrameShare* share = first; share != end; ++share)
    (share->weight > 0 ? gained : lost) += std::abs(share->weight);
  for (FrameShare* share = first; share != end; ++share)
    share->weight *=
        std::min(gained, lost) / (share->weight > 0 ? gained : lost);
}

WeightedHmm ChainOfSenones(const std::vector<SenoneId>& senones,
                           const NativeModel& model) {
  WeightedHmm::Builder chain;
  for (uint32_t i = 0; i < senones.size(); ++i) {
    chain.Add({i, LoopWeight(model, senones[i])});
    if (i + 1 < senones.size())
      chain.Add({i + 1, ExitWeight(model, senones[i])});
    chain.EndRow();
  }
  return chain.Build();
}

}  // namespace

void ReestimateDiscriminatively(const MixtureStats& right,
                                const MixtureStats& wrong, Mixture* mixture) {
  // The old density weighs as much as this many frames, and this many more for
  // each wrong one.
  constexpr double kOldFrames = 40;
  constexpr double kOldFramesForEachWrong = 2;
  const Eigen::Index size = mixture->means.rows();
  for (Eigen::Index i = 0; i < mixture->size(); ++i) {
    const Eigen::ArrayXd sums = right.sums.col(i) - wrong.sums.col(i);
    const Eigen::ArrayXd old_mean = mixture->means.col(i).cast<double>();
    const Eigen::ArrayXd old_variance =
        mixture->variances.col(i).cast<double>();
    Eigen::ArrayXd mean;
    Eigen::ArrayXd variance;
    // A step that would halve a variance is too long.
    double old_frames = kOldFrames + kOldFramesForEachWrong * wrong.sums(0, i);
    do {
      mean = (sums.segment(1, size) + old_frames * old_mean) /
             (sums[0] + old_frames);
      variance =
          (sums.tail(size) + old_frames * (old_variance + old_mean.square())) /
              (sums[0] + old_frames) -
          mean.square();
      old_frames *= 1.5;
    } while ((variance < old_variance / 2).any());
    mixture->means.col(i) = mean.cast<float>();
    mixture->variances.col(i) = variance.cast<float>().max(kLeastVariance);
  }
}

MmiTrainer::MmiTrainer(const AlignedSet& speech, const NativeModel& model)
    : phones_(Eigen::ArrayXi::Constant(
          static_cast<Eigen::Index>(model.mixtures.size()), model.silence)) {
  std::vector<std::map<SenoneId, float>> counts(model.mixtures.size());
  for (const Take* take : speech.takes) {
    // Quicker speech skips states.
    if (take->speed > 1) continue;
    const StateRuns runs = speech.set.Runs(*take);
    const std::vector<SenoneId> senones = SenonesOf(runs, model.tree);
    for (size_t i = 0; i < runs.size(); ++i) {
      const PhoneId phone = runs[i].state.triphone.centre;
      if (!model.IsNoise(phone)) phones_[senones[i]] = phone;
      if (i > 0 && senones[i - 1] != senones[i])
        ++counts[senones[i - 1]][senones[i]];
    }
  }
  WeightedHmm::Builder rivals;
  for (size_t i = 0; i < counts.size(); ++i) {
    const auto senone = static_cast<SenoneId>(i);
    float total = 0;
    for (const auto& [next, count] : counts[senone]) total += count;
    rivals.Add({static_cast<uint32_t>(i), LoopWeight(model, senone)});
    for (const auto& [next, count] : counts[senone])
      rivals.Add({static_cast<uint32_t>(next),
                  ExitWeight(model, senone) * count / total});
    rivals.EndRow();
  }
  rivals_ = rivals.Build();
}

std::vector<FrameShare> MmiTrainer::Differences(
    const StateRuns& runs, const MatrixRef& features, const NativeModel& model,
    const PackedMixtures& packed) const {
  constexpr int32_t kFramesScoredAtOnce = 32;
  constexpr float kRivalBeam = 5e-4F;
  constexpr float kMostCost = 25;
  constexpr float kLeastDifference = 0.01F;
  const std::vector<SenoneId> senones = SenonesOf(runs, model.tree);
  const WeightedHmm chain = ChainOfSenones(senones, model);
  ForwardBackward right(chain, 0);
  ForwardBackward all(rivals_, kRivalBeam);
  Scorer scorer(packed);
  Eigen::ArrayXf likelihoods;
  Eigen::ArrayXf boosts;
  Eigen::ArrayXf chain_likelihoods(runs.size());
  for (size_t run = 0; run < runs.size(); ++run) {
    boosts = kBoost * (phones_ != phones_[senones[run]]).cast<float>();
    for (int32_t frame = runs[run].begin; frame < runs[run].end; ++frame) {
      if (scorer.size() == 0)
        scorer.Push(features.middleCols(
            frame, std::min<Eigen::Index>(kFramesScoredAtOnce,
                                          features.cols() - frame)));
      likelihoods = (boosts - Eigen::Map<const Eigen::ArrayXf>(
                                  scorer.Pop().rough_costs(), phones_.size())
                                  .min(kMostCost))
                        .exp();
      all.Advance(likelihoods);
      chain_likelihoods.setZero();
      for (size_t near = run - std::min<size_t>(run, kSlackFrames);
           near < runs.size() && runs[near].begin <= frame + kSlackFrames;
           ++near) {
        if (runs[near].end > frame - kSlackFrames)
          chain_likelihoods[static_cast<Eigen::Index>(near)] =
              likelihoods[senones[near]];
      }
      right.Advance(chain_likelihoods);
    }
  }
  const auto right_frames = right.Finish();
  const auto all_frames = all.Finish();
  std::vector<FrameShare> shares;
  std::vector<float> differences(model.mixtures.size());
  for (size_t frame = 0; frame < all_frames.size(); ++frame) {
    const auto take_out = [&](int32_t senone) {
      const float difference = std::exchange(differences[senone], 0);
      if (std::abs(difference) >= kLeastDifference)
        shares.push_back({static_cast<int32_t>(frame), senone, difference});
    };
    for (const auto& entry : right_frames[frame])
      differences[senones[entry.node]] += entry.posterior;
    for (const auto& entry : all_frames[frame])
      differences[entry.node] -= entry.posterior;
    const size_t first = shares.size();
    for (const auto& entry : right_frames[frame]) take_out(senones[entry.node]);
    for (const auto& entry : all_frames[frame])
      take_out(static_cast<int32_t>(entry.node));
    Balance(shares.data() + first, shares.data() + shares.size());
  }
  return shares;
}

double MmiTrainer::RunRound(const AlignedSet& speech,
                            NativeModel* model) const {
  const PackedMixtures packed = PackFixedPoint(model->mixtures, kMmiScale);
  std::vector<MixtureStats> right(model->mixtures.begin(),
                                  model->mixtures.end());
  std::vector<MixtureStats> wrong = right;
  RunBinnedPass(
      speech.takes, right.size(), "discriminating", speech.workers,
      [&](size_t i) {
        const Take& take = *speech.takes[i];
        BinnedFrames binned{speech.set.Features(take, speech.space), {}};
        const std::vector<int32_t> labels =
            speech.Senones(take, {}, model->tree);
        for (const FrameShare& share : Differences(
                 speech.set.Runs(take), binned.features, *model, packed)) {
          if (labels[share.frame] >= 0) binned.shares.push_back(share);
        }
        return binned;
      },
      [&](size_t senone, const Eigen::MatrixXf& frames,
          const Eigen::VectorXf& weights) {
        const Eigen::MatrixXf terms = TermsOf(frames);
        const Eigen::MatrixXf posteriors = Posteriors(
            model->mixtures[senone], terms, &right[senone].log_likelihood);
        right[senone].Add(terms, posteriors * weights.cwiseMax(0).asDiagonal());
        wrong[senone].Add(terms,
                          posteriors * (-weights).cwiseMax(0).asDiagonal());
      });
  double num_missed = 0;
  for (size_t senone = 0; senone < right.size(); ++senone) {
    num_missed += right[senone].num_frames();
    ReestimateDiscriminatively(right[senone], wrong[senone],
                               &model->mixtures[senone]);
  }
  return 1 - num_missed / static_cast<double>(CountFrames(speech.takes));
}

}  // namespace lexivox
