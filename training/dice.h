#ifndef LEXIVOX_TRAINING_DICE_H_
#define LEXIVOX_TRAINING_DICE_H_

#include <cmath>
#include <cstdint>
#include <random>

namespace lexivox {

// Random numbers that depend on the seeds alone.
class Dice {
 public:
  template <class... Seeds>
  explicit Dice(Seeds... seeds) {
    std::seed_seq sequence{static_cast<uint32_t>(seeds)...};
    engine_.seed(sequence);
  }

  float Between(float low, float high) {
    return low + (high - low) * static_cast<float>(engine_() >> 8) / (1 << 24);
  }
  // Even on a scale of ratios.
  float LogBetween(float low, float high) {
    return low * std::pow(high / low, Between(0, 1));
  }
  size_t Below(size_t end) { return engine_() % end; }
  bool Chance(float probability) { return Between(0, 1) < probability; }

 private:
  std::mt19937 engine_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_DICE_H_
