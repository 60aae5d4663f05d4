#include "frontend/audio/steady_source.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "frontend/audio/resampler.h"

namespace lexivox {
namespace {

class SteadySource : public AudioSource {
 public:
  SteadySource(std::unique_ptr<AudioSource> source, std::string name,
               WarningHandler warn)
      : source_(std::move(source)),
        name_(std::move(name)),
        warn_(std::move(warn)),
        source_rate_hz_(source_->sample_rate_hz()) {
    SetFormat({source_rate_hz_, source_->num_channels()}, name_);
  }

  bool ReadFrames(std::vector<float>* frames) override {
    frames->clear();
    if (has_ended_) return false;
    has_ended_ = !source_->ReadFrames(&block_);
    if (has_ended_ || source_->sample_rate_hz() != source_rate_hz_)
      ChangeRate(frames);
    if (has_ended_) return !frames->empty();
    SilenceNonNumbers();
    if (source_->num_channels() != num_channels()) SpreadOverChannels();
    if (resamplers_.empty()) {
      frames->insert(frames->end(), block_.begin(), block_.end());
    } else {
      AppendChannels(frames, [&](int channel) {
        TakeChannel(block_, num_channels(), channel, &channel_);
        return resamplers_[channel].Process(channel_);
      });
    }
    num_samples_ += frames->size();
    return true;
  }

  double FractionRead() const override { return source_->FractionRead(); }

 private:
  template <class SamplesOf>
  void AppendChannels(std::vector<float>* frames, const SamplesOf& samples_of) {
    const size_t start = frames->size();
    for (int channel = 0; channel < num_channels(); ++channel) {
      const Span<float> samples = samples_of(channel);
      frames->resize(
          std::max(frames->size(), start + samples.size() * num_channels()));
      for (size_t i = 0; i < samples.size(); ++i)
        (*frames)[start + i * num_channels() + channel] = samples[i];
    }
  }

  void ChangeRate(std::vector<float>* frames) {
    if (!resamplers_.empty())
      AppendChannels(frames,
                     [&](int channel) { return resamplers_[channel].Flush(); });
    resamplers_.clear();
    source_rate_hz_ = source_->sample_rate_hz();
    if (has_ended_ || source_rate_hz_ == sample_rate_hz()) return;
    for (int channel = 0; channel < num_channels(); ++channel)
      resamplers_.emplace_back(source_rate_hz_, sample_rate_hz());
  }

  void SpreadOverChannels() {
    ChannelMixer(source_->num_channels()).Mix(block_, &channel_);
    block_.clear();
    for (const float sample : channel_)
      block_.insert(block_.end(), num_channels(), sample);
  }

  void SilenceNonNumbers() {
    size_t num_invalid = 0;
    for (float& sample : block_) {
      num_invalid += std::isfinite(sample) ? 0 : 1;
      sample = std::isfinite(sample) ? sample : 0;
    }
    if (num_invalid > 0 && !std::exchange(has_invalid_samples_, true)) {
      warn_(
          fmt::format("{}: samples from {:.1f} s on are infinite or not "
                      "numbers; they count as silence",
                      name_,
                      static_cast<double>(num_samples_) / num_channels() /
                          sample_rate_hz()));
    }
  }

  std::unique_ptr<AudioSource> source_;
  std::string name_;
  WarningHandler warn_;
  int source_rate_hz_;
  std::vector<Resampler> resamplers_;  // By channel, while the rates differ.
  std::vector<float> block_;
  std::vector<float> channel_;
  uint64_t num_samples_ = 0;
  bool has_ended_ = false;
  bool has_invalid_samples_ = false;
};

}  // namespace

std::unique_ptr<AudioSource> MakeSteady(std::unique_ptr<AudioSource> source,
                                        std::string name, WarningHandler warn) {
  return std::make_unique<SteadySource>(std::move(source), std::move(name),
                                        std::move(warn));
}

}  // namespace lexivox
