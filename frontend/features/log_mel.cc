#include "frontend/features/log_mel.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <unsupported/Eigen/FFT>

#include "frontend/features/mfcc.h"

namespace lexivox {
namespace {

constexpr int kMelFrameSamples = 400;
constexpr int kNumMelBins = kMelFrameSamples / 2 + 1;

// Slaney's scale is linear up to 1 kHz, which is 15 mels.
double HzOfSlaneyMel(double mel) {
  return mel < 15 ? mel * 1000 / 15 : 1000 * std::pow(6.4, (mel - 15) / 27);
}

}  // namespace

class LogMel::Analyzer {
 public:
  Analyzer() : window_(kMelFrameSamples), energies_(kNumBands) {
    fft_.SetFlag(Eigen::FFT<float>::HalfSpectrum);
    for (int i = 0; i < kMelFrameSamples; ++i)
      window_[i] = static_cast<float>(
          0.5 - 0.5 * std::cos(2 * M_PI * i / kMelFrameSamples));
    const double top_mel =
        15 + 27 * std::log(kSampleRateHz / 2000.0) / std::log(6.4);
    const auto edge = [&](int index) {
      return HzOfSlaneyMel(top_mel * index / (kNumBands + 1));
    };
    for (int band = 0; band < kNumBands; ++band)
      AddFilter(edge(band), edge(band + 1), edge(band + 2));
  }

  const Eigen::ArrayXf& Energies(
      const Eigen::Ref<const Eigen::ArrayXf>& frame) {
    windowed_ = frame * window_;
    fft_.fwd(spectrum_.data(), windowed_.data(), kMelFrameSamples);
    power_ = spectrum_.abs2();
    for (int band = 0; band < kNumBands; ++band) {
      const auto& [first, weights] = filters_[band];
      energies_[band] = (power_.segment(first, weights.size()) * weights).sum();
    }
    return energies_;
  }

 private:
  // A triangle of area 1.
  void AddFilter(double low_hz, double centre_hz, double high_hz) {
    constexpr double kBinHz = 1.0 * kSampleRateHz / kMelFrameSamples;
    const auto first = static_cast<int>(std::ceil(low_hz / kBinHz));
    const int end =
        std::min(static_cast<int>(high_hz / kBinHz) + 1, kNumMelBins);
    const Eigen::ArrayXd hz =
        kBinHz * Eigen::ArrayXd::LinSpaced(end - first, first, end - 1);
    const Eigen::ArrayXd heights =
        ((hz - low_hz) / (centre_hz - low_hz))
            .min((high_hz - hz) / (high_hz - centre_hz));
    filters_.emplace_back(first,
                          (heights * 2 / (high_hz - low_hz)).cast<float>());
  }

  Eigen::FFT<float> fft_;
  Eigen::ArrayXf window_;
  std::vector<std::pair<int, Eigen::ArrayXf>> filters_;  // From a first bin.
  Eigen::ArrayXf windowed_;
  Eigen::Array<std::complex<float>, kNumMelBins, 1> spectrum_;
  Eigen::Array<float, kNumMelBins, 1> power_;
  Eigen::ArrayXf energies_;
};

LogMel::LogMel(FrameHandler handler)
    : handler_(std::move(handler)),
      analyzer_(std::make_unique<Analyzer>()),
      pending_(kMelFrameSamples / 2) {}

LogMel::~LogMel() = default;

void LogMel::Accept(Span<float> samples) {
  // Half a step of 16-bit samples.
  constexpr float kBlankSpread = 0.5F / INT16_MAX;
  for (const float sample : samples) pending_.push_back(SoundSample(sample));
  size_t start = 0;
  for (; start + kMelFrameSamples <= pending_.size(); start += kShiftSamples) {
    const Eigen::Map<const Eigen::ArrayXf> frame(&pending_[start],
                                                 kMelFrameSamples);
    handler_(analyzer_->Energies(frame),
             frame.maxCoeff() - frame.minCoeff() < kBlankSpread);
  }
  pending_.erase(pending_.begin(),
                 pending_.begin() + static_cast<ptrdiff_t>(start));
}

void LogMel::Finish() { Accept(std::vector<float>(kMelFrameSamples / 2 - 1)); }

void LogMel::Compress(Eigen::Ref<Eigen::ArrayXf> energies) {
  // Anything quieter is the last bits of a recording, and stays quiet.
  constexpr float kLeastPeak = 1e-6F;
  // What the peak becomes, which is usual in what Whisper learned from.
  constexpr float kPeakLevel = 1.3F;
  constexpr float kLeastShare = 1e-8F;
  const float peak = std::max(energies.maxCoeff(), kLeastPeak);
  energies = kPeakLevel +
             (energies / peak).max(kLeastShare).log() / (4 * float{M_LN10});
}

}  // namespace lexivox
