#include "training/adaptation/mean_estimation.h"

#include <Eigen/Cholesky>
#include <Eigen/Geometry>
#include <algorithm>
#include <numeric>

#include "graph/fst/vocabulary.h"
#include "graph/lexicon/dictionary.h"

namespace lexivox {
namespace {

// The weights of the priors, in frames.
constexpr double kOwnScalePrior = 500;
constexpr double kMixingPrior = 3000;
constexpr float kStatePrior = 100;
constexpr float kCodebookPrior = 40;
constexpr float kDensityPrior = 15;

// One stream of all densities, a column each.
struct StreamOfMeans {
  Eigen::MatrixXf Residuals() const {
    return sums - means * counts.asDiagonal();
  }

  Eigen::MatrixXf means;
  Eigen::MatrixXf precisions;
  Eigen::MatrixXf sums;
  Eigen::VectorXf counts;
};

void MapAffinely(const std::vector<Eigen::Index>& densities,
                 StreamOfMeans* stream) {
  std::vector<Eigen::Index> seen;
  std::copy_if(densities.begin(), densities.end(), std::back_inserter(seen),
               [&](Eigen::Index i) { return stream->counts[i] > 0; });
  if (seen.empty()) return;
  const Eigen::Index size = stream->means.rows();
  const Eigen::MatrixXd inputs =
      stream->means(Eigen::all, seen).cast<double>().colwise().homogeneous();
  const Eigen::MatrixXd residuals =
      stream->Residuals()(Eigen::all, seen).cast<double>();
  const Eigen::VectorXd counts = stream->counts(seen).cast<double>();
  Eigen::MatrixXf change(size, size + 1);
  for (Eigen::Index i = 0; i < size; ++i) {
    const Eigen::MatrixXd weighted =
        inputs * stream->precisions(i, seen).cast<double>().asDiagonal();
    Eigen::MatrixXd gram = weighted * counts.asDiagonal() * inputs.transpose();
    for (Eigen::Index j = 0; j <= size; ++j)
      gram(j, j) *= 1 + (j == i || j == size ? kOwnScalePrior : kMixingPrior) /
                            counts.sum();
    change.row(i) = gram.ldlt()
                        .solve(weighted * residuals.row(i).transpose())
                        .cast<float>();
  }
  for (const Eigen::Index i : densities)
    stream->means.col(i) +=
        change.leftCols(size) * stream->means.col(i) + change.col(size);
}

// `groups` has a number for each density.
void ShiftByGroup(const std::vector<uint32_t>& groups, float prior_frames,
                  StreamOfMeans* stream) {
  const Eigen::Index num_groups =
      *std::max_element(groups.begin(), groups.end()) + 1;
  const Eigen::MatrixXf residuals = stream->Residuals();
  Eigen::MatrixXf sums = Eigen::MatrixXf::Zero(residuals.rows(), num_groups);
  Eigen::VectorXf counts = Eigen::VectorXf::Constant(num_groups, prior_frames);
  for (Eigen::Index i = 0; i < residuals.cols(); ++i) {
    sums.col(groups[i]) += residuals.col(i);
    counts[groups[i]] += stream->counts[i];
  }
  for (Eigen::Index i = 0; i < residuals.cols(); ++i)
    stream->means.col(i) += sums.col(groups[i]) / counts[groups[i]];
}

}  // namespace

SoundClasses::SoundClasses(const GmmModel& model)
    : states(model.mixtures.num_codebooks()), is_speech(states.size()) {
  const Topology& topology = model.topology;
  const auto num_phones = static_cast<PhoneId>(topology.phone_names.size());
  std::vector<bool> is_seen(topology.hmms.states.size());
  Vocabulary names;
  for (PhoneId centre = 0; centre < num_phones; ++centre) {
    const WordId name =
        names.Add(WithoutPositionMark(topology.phone_names[centre]));
    const bool is_filler =
        names[name] == topology.phone_names[topology.silence] ||
        std::count(topology.noises.begin(), topology.noises.end(), centre) > 0;
    for (uint32_t context = 0;
         context < kNumWordPositions * num_phones * num_phones; ++context) {
      const HmmId hmm = topology.tying.Hmm(
          {static_cast<PhoneId>(context / num_phones % num_phones), centre,
           static_cast<PhoneId>(context % num_phones),
           static_cast<WordPosition>(context / num_phones / num_phones)});
      if (is_seen[hmm]) continue;
      is_seen[hmm] = true;
      for (uint32_t i = 0; i < topology.hmms.states[hmm].size(); ++i) {
        const uint32_t codebook = model.mixtures.CodebookOf(
            topology.hmms.emissions[topology.hmms.states[hmm][i]].senone);
        states[codebook] = name * kMaxHmmStates + i;
        if (!is_filler) is_speech[codebook] = true;
      }
    }
  }
}

std::vector<float> EstimateMeans(const GaussianMixtures& base,
                                 const MeanStats& stats,
                                 const SoundClasses& classes) {
  const Eigen::Index num_features = base.num_features();
  const uint32_t num_densities = base.codebook_densities.back();
  Eigen::MatrixXf sums =
      Eigen::MatrixXf::Zero(num_features + base.num_streams(), num_densities);
  std::vector<Eigen::Index> of_speech;
  std::vector<uint32_t> states;
  std::vector<uint32_t> codebooks;
  for (uint32_t codebook = 0; codebook < base.num_codebooks(); ++codebook) {
    const uint32_t first = base.codebook_densities[codebook];
    if (codebook < stats.sums.size() && stats.sums[codebook].size() > 0)
      sums.middleCols(first, base.NumDensities(codebook)) =
          stats.sums[codebook];
    for (uint32_t i = first; i < base.codebook_densities[codebook + 1]; ++i) {
      if (classes.is_speech[codebook]) of_speech.push_back(i);
      states.push_back(classes.states[codebook]);
      codebooks.push_back(codebook);
    }
  }
  std::vector<uint32_t> densities(num_densities);
  std::iota(densities.begin(), densities.end(), 0);

  std::vector<float> result(base.means.begin(), base.means.end());
  Eigen::Map<Eigen::MatrixXf> means(result.data(), num_features, num_densities);
  const Eigen::Map<const Eigen::MatrixXf> precisions(
      base.precisions.data(), num_features, num_densities);
  for (uint32_t i = 0; i < base.num_streams(); ++i) {
    const Eigen::Index first = base.stream_starts[i];
    const Eigen::Index count = base.stream_starts[i + 1] - first;
    StreamOfMeans stream{
        means.middleRows(first, count), precisions.middleRows(first, count),
        sums.middleRows(first, count), sums.row(num_features + i)};
    MapAffinely(of_speech, &stream);
    ShiftByGroup(states, kStatePrior, &stream);
    ShiftByGroup(codebooks, kCodebookPrior, &stream);
    ShiftByGroup(densities, kDensityPrior, &stream);
    means.middleRows(first, count) = stream.means;
  }
  return result;
}

}  // namespace lexivox
