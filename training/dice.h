#ifndef LEXIVOX_TRAINING_DICE_H_
#define LEXIVOX_TRAINING_DICE_H_

#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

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
  // The numbers below `count`, shuffled.
  std::vector<size_t> Order(size_t count) {
    std::vector<size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    for (size_t i = count; i > 1; --i) std::swap(order[i - 1], order[Below(i)]);
    return order;
  }
  bool Chance(float probability) { return Between(0, 1) < probability; }

 private:
  std::mt19937 engine_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_DICE_H_
