#include "acoustic/score_row.h"

#include <cmath>

namespace lexivox {

ScoreRow ScoreRow::Closing() {
  static const std::vector<float> kValues = [] {
    std::vector<float> values(kNumStandIns);
    values.resize(kNumStandIns + kMaxSenones, HUGE_VALF);
    return values;
  }();
  return {&kValues[kNumStandIns], 0, &kValues[kNumStandIns]};
}

float ScoreRow::CostOf(SenoneId senone) const {
  float cost = 0;
  const Span<SenoneId> just_this(&senone, 1);
  ForEachCost(
      just_this, [](SenoneId each) { return each; },
      [&](SenoneId /*each*/, float its_cost) { cost = its_cost; });
  return cost;
}

ScoreRow PlainRow::Set(Span<float> costs) {
  values_.resize(kNumStandIns + costs.size());
  float* const row = &values_[kNumStandIns];
  const float least = *std::min_element(costs.begin(), costs.end());
  for (size_t i = 0; i < costs.size(); ++i) row[i] = costs[i] - least;
  return {row, least, row};
}

}  // namespace lexivox
