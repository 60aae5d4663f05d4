#ifndef LEXIVOX_ACOUSTIC_SCORE_ROW_H_
#define LEXIVOX_ACOUSTIC_SCORE_ROW_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "acoustic/senone.h"
#include "base/array.h"

namespace lexivox {

// Costs that are worked out only for the senones that are asked for, and then
// for several frames at once. It takes one virtual call a frame.
class LazyCosts {
 public:
  static constexpr int64_t kNumFrames = 8;

  // Calls use(item, cost) with the current cost of each item's senone.
  template <class Items, class SenoneOf, class Use>
  void ForEachCost(Items& items, const SenoneOf& senone_of, float offset,
                   const Use& use) {
    const int64_t frame = frame_;
    const int64_t end = std::min(frame + kNumFrames, end_frame_);
    SenoneId* missing = missing_.data();
    for (const auto& item : items) {
      int64_t& known_end = known_ends_[*missing = senone_of(item)];
      const bool is_missing = known_end <= frame;
      known_end = is_missing ? end : known_end;
      missing += is_missing;
    }
    Fill({missing_.data(), static_cast<size_t>(missing - missing_.data())});
    const float* costs = &costs_[frame % kNumFrames];
    for (auto& item : items)
      use(item, costs[senone_of(item) * kNumFrames] - offset);
  }

 protected:
  explicit LazyCosts(size_t num_senones)
      : costs_(num_senones * kNumFrames),
        known_ends_(num_senones),
        missing_(num_senones + 1) {}
  virtual ~LazyCosts() = default;

  // Sets CostAt() for these, in kNumFrames from the current one.
  virtual void Fill(Span<SenoneId> senones) = 0;
  float& CostAt(SenoneId senone, int64_t frame) {
    return costs_[senone * kNumFrames + (frame & (kNumFrames - 1))];
  }

  int64_t frame_ = -1;     // The current one.
  int64_t end_frame_ = 0;  // Of those that can be scored.

 private:
  // By senone: a ring of costs, and the frame at which they end.
  std::vector<float> costs_;
  std::vector<int64_t> known_ends_;
  std::vector<SenoneId> missing_;
};

// The costs of one frame. It points into whatever made it.
class ScoreRow {
 public:
  // The stand-ins for senones index `pruning_costs` backwards, so that the
  // search can look them up without a branch. With `exact`, `costs` are rough.
  ScoreRow(const float* costs, float offset, const float* pruning_costs,
           LazyCosts* exact = nullptr)
      : costs_(costs),
        pruning_costs_(pruning_costs),
        exact_(exact),
        offset_(offset) {}

  // A frame that no senone explains, which leaves just the states that take
  // none.
  static ScoreRow Closing();

  // A senone's -log likelihood is its cost plus this, which makes the least
  // cost about 0.
  float offset() const { return offset_; }
  // For a model with a blank: by how much that beats every other label. It is
  // 0 where a word boundary is best, and negative where a part of a word is.
  float blank_lead() const { return blank_lead_; }
  void set_blank_lead(float lead) { blank_lead_ = lead; }
  // By senone. Every one is there, but they may be estimates.
  const float* rough_costs() const { return costs_; }
  // With any lookahead, which steers pruning and is never kept. A stand-in has
  // the least of what can follow it.
  float PruningCost(SenoneId senone_or_stand_in) const {
    return pruning_costs_[senone_or_stand_in];
  }

  // Calls use(item, cost) with the cost of each item's senone.
  template <class Items, class SenoneOf, class Use>
  void ForEachCost(Items& items, const SenoneOf& senone_of,
                   const Use& use) const {
    if (exact_ != nullptr)
      return exact_->ForEachCost(items, senone_of, offset_, use);
    for (auto& item : items) use(item, costs_[senone_of(item)]);
  }
  float CostOf(SenoneId senone) const;

 private:
  const float* costs_;
  const float* pruning_costs_;
  LazyCosts* exact_;
  float offset_;
  float blank_lead_ = -1;
};

// Holds the row of a model that scores every senone and does not look ahead.
class PlainRow {
 public:
  // Takes -log likelihoods by senone. Valid until the next call.
  ScoreRow Set(Span<float> costs);

 private:
  std::vector<float> values_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_SCORE_ROW_H_
