#include "tests/support/random_mixtures.h"

#include <cmath>
#include <random>

namespace lexivox {

Mixture RandomMixture(int num_features, int size, Random* random) {
  Mixture mixture{Eigen::VectorXf(size), Eigen::MatrixXf(num_features, size),
                  Eigen::MatrixXf(num_features, size)};
  for (float& weight : mixture.weights) weight = random->Real(1, 2);
  mixture.weights /= mixture.weights.sum();
  for (float& mean : mixture.means.reshaped()) mean = random->Real(-3, 3);
  for (float& variance : mixture.variances.reshaped())
    variance = random->Real(0.3F, 1.5F);
  return mixture;
}

Eigen::MatrixXf DrawFrames(const Mixture& mixture, int num_frames,
                           Random* random) {
  std::mt19937 engine(random->Integer(0, 1000000));
  std::discrete_distribution<int> choose(mixture.weights.begin(),
                                         mixture.weights.end());
  std::normal_distribution<float> normal;
  Eigen::MatrixXf frames(mixture.means.rows(), num_frames);
  for (int frame = 0; frame < num_frames; ++frame) {
    const int density = choose(engine);
    for (int i = 0; i < frames.rows(); ++i)
      frames(i, frame) =
          mixture.means(i, density) +
          normal(engine) * std::sqrt(mixture.variances(i, density));
  }
  return frames;
}

double PlainLogLikelihood(const Mixture& mixture,
                          const Eigen::VectorXf& frame) {
  double total = -HUGE_VAL;
  for (int density = 0; density < mixture.size(); ++density) {
    double own = std::log(mixture.weights[density]);
    for (int i = 0; i < frame.size(); ++i) {
      const double variance = mixture.variances(i, density);
      own -=
          0.5 * (std::log(2 * M_PI * variance) +
                 std::pow(frame[i] - mixture.means(i, density), 2) / variance);
    }
    total = std::max(total, own) + std::log1p(std::exp(-std::abs(total - own)));
  }
  return total;
}

}  // namespace lexivox
