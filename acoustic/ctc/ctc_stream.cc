#include "acoustic/ctc/ctc_stream.h"

#include <algorithm>
#include <cmath>

namespace lexivox {

// A softmax would add the same to all costs of a frame, so logits serve as well
// as log probabilities.
void CtcStream::Accept(Span<float> rows) {
  // For a probability of zero. A grammar may need such a label.
  constexpr float kMostCost = 1000;
  const size_t size = labels_.size();
  for (const float* row = rows.begin(); row != rows.end(); row += size) {
    const float best = *std::max_element(row, row + size);
    Frame frame{std::vector<float>(size, kMostCost), kMostCost};
    for (size_t i = 0; i < size; ++i) {
      const LabelSet::Label& label = labels_[i];
      float& cost = frame.costs[label.counts_as];
      cost = std::min(cost, best - row[i]);
      if (label.is_in_words())
        frame.least_in_words = std::min(frame.least_in_words, cost);
    }
    frames_.push_back(std::move(frame));
  }
}

void CtcStream::DropBefore(FrameIndex frame) {
  for (; first_frame_ < frame && !frames_.empty(); ++first_frame_)
    frames_.pop_front();
}

Sound CtcStream::SoundAt(FrameIndex frame) const {
  // No language model would begin a word with a label that is further behind.
  constexpr float kMostCostOfStart = 6;
  return FrameAt(frame).least_in_words < kMostCostOfStart ? Sound::kActive
                                                          : Sound::kSteady;
}

ScoreRow CtcStream::Next(const Voice& /*voice*/, FrameIndex /*end*/) {
  const auto& [costs, least_in_words] = FrameAt(position_++);
  float* const row = &row_[kNumStandIns];
  std::copy(costs.begin(), costs.end(), row);
  row[kEpsilonSenone] = row[kBeforeWordSenone] = least_in_words;
  row[kClosingSenone] = HUGE_VALF;
  for (size_t first = 0; first < costs.size(); first += kLabelsInGroup)
    row[GroupOfLabel(first)] =
        Eigen::Map<const Eigen::ArrayXf>(
            row + first, std::min(kLabelsInGroup, costs.size() - first))
            .minCoeff();
  ScoreRow scores(row, 0, row);
  const std::optional<PhoneId> boundary = labels_.boundary();
  if (least_in_words > 0)
    scores.set_blank_lead(boundary ? std::min(least_in_words, row[*boundary])
                                   : least_in_words);
  return scores;
}

Eigen::MatrixXf CtcStream::CostsOf(Span<SenoneId> senones, FrameRange range,
                                   const Voice& /*voice*/) {
  Eigen::MatrixXf costs(senones.size(), range.size());
  for (Eigen::Index column = 0; column < costs.cols(); ++column) {
    const Frame& frame = FrameAt(range.first + column);
    for (Eigen::Index i = 0; i < costs.rows(); ++i)
      costs(i, column) = frame.costs[senones[i]];
  }
  return costs;
}

}  // namespace lexivox
