#include "tests/support/made_up_model.h"

#include <gtest/gtest.h>

#include <cmath>

namespace lexivox {
namespace {

constexpr int kMadeUpRateHz = 16000;
constexpr SenoneId kNumMadeUpPhones = 6;

class MadeUpStream final : public ScoreStream {
 public:
  explicit MadeUpStream(const FrameClock& clock) : clock_(clock) {}

  void Accept(Span<float> samples) override {
    for (const float sample : samples) {
      sum_ += std::abs(sample);
      if (++num_summed_ < clock_.shift_samples) continue;
      levels_.push_back(10 * sum_ / static_cast<float>(num_summed_));
      sum_ = 0;
      num_summed_ = 0;
    }
  }
  void Flush() override { is_flushed_ = true; }
  void DropBefore(FrameIndex frame) override {
    first_kept_ = std::max(first_kept_, frame);
  }

  FrameIndex num_frames() const override {
    return static_cast<FrameIndex>(levels_.size());
  }
  bool is_flushed() const override { return is_flushed_; }
  FrameIndex delay_frames() const override {
    return clock_.FramesIn(kMadeUpDelaySeconds);
  }
  Sound SoundAt(FrameIndex frame) const override {
    EXPECT_GE(frame, first_kept_);
    return levels_.at(frame) > 0.5F ? Sound::kActive : Sound::kSteady;
  }

  void Seek(FrameIndex frame, const Voice& voice,
            size_t /*outline_step*/) override {
    EXPECT_FALSE(voice.is_adapted());
    position_ = frame;
  }
  ScoreRow Next(const Voice& /*voice*/, FrameIndex /*end*/) override {
    // What lies before an utterance must not pile up.
    EXPECT_LT(clock_.SecondsAt(position_ - first_kept_), 8);
    std::vector<float> costs;
    for (SenoneId senone = 0; senone < kNumMadeUpPhones; ++senone)
      costs.push_back(CostOf(senone, position_));
    ++position_;
    return row_.Set(costs);
  }
  Eigen::MatrixXf CostsOf(Span<SenoneId> senones, FrameRange range,
                          const Voice& /*voice*/) override {
    Eigen::MatrixXf costs(senones.size(), range.size());
    for (Eigen::Index i = 0; i < costs.size(); ++i)
      costs(i) =
          CostOf(senones[i % costs.rows()], range.first + i / costs.rows());
    return costs;
  }

 private:
  float CostOf(SenoneId senone, FrameIndex frame) const {
    constexpr double kNatsOfSecond = 800;
    EXPECT_GE(frame, first_kept_);
    EXPECT_TRUE(is_flushed_ || frame + delay_frames() < num_frames());
    const float miss = std::abs(levels_.at(frame) - static_cast<float>(senone));
    return static_cast<float>(kNatsOfSecond * clock_.frame_seconds()) *
           (1 + std::min(miss, 1.0F));
  }

  FrameClock clock_;
  std::vector<float> levels_;
  float sum_ = 0;
  int32_t num_summed_ = 0;
  bool is_flushed_ = false;
  FrameIndex first_kept_ = 0;
  FrameIndex position_ = 0;
  PlainRow row_;
};

struct BuzzModel final : AcousticModel {
  std::unique_ptr<ScoreStream> OpenStream(
      int /*source_rate_hz*/, const Effort& /*effort*/) const override {
    return std::make_unique<MadeUpStream>(topology.clock);
  }
};

}  // namespace

std::shared_ptr<const AcousticModel> MadeUpModel(double frame_seconds) {
  const auto model = std::make_shared<BuzzModel>();
  Topology& topology = model->topology;
  topology.clock = {
      kMadeUpRateHz,
      static_cast<int32_t>(std::lround(frame_seconds * kMadeUpRateHz))};
  topology.fingerprint = topology.clock.shift_samples;
  topology.num_senones = kNumMadeUpPhones;
  topology.phone_names = StringTable({"SIL", "A", "B", "C", "D", "E"});
  HmmSet::Builder builder;
  std::vector<HmmId> hmms;
  for (SenoneId senone = 0; senone < kNumMadeUpPhones; ++senone)
    hmms.push_back(builder.AddHmm({builder.AddState(senone, 0, {0.5F, 0.5F})}));
  topology.hmms = builder.Build();
  topology.tying = ContextTying(hmms.size(), [&](Triphone phone, HmmId* row) {
    std::fill_n(row, hmms.size(), hmms[phone.centre]);
  });
  return model;
}

std::vector<float> MadeUpSpeech(std::string_view phones) {
  std::vector<float> samples;
  for (const char phone : phones) {
    float level = phone == '.' ? 0 : static_cast<float>(phone - 'a' + 1);
    if (phone == '?') level = 4.48F;
    for (int i = 0; i < std::lround(kMadeUpPhoneSeconds * kMadeUpRateHz); ++i)
      samples.push_back((i % 2 == 0 ? level : -level) / 10);
  }
  return samples;
}

}  // namespace lexivox
