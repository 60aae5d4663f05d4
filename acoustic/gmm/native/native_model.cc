#include "acoustic/gmm/native/native_model.h"

#include <algorithm>
#include <cmath>

#include "acoustic/gmm/scoring/fixed_point.h"
#include "frontend/features/feature_map.h"

namespace lexivox {
namespace {

FrontendConfig FrontendOf(const NativeModel& model) {
  FrontendConfig config;
  config.mfcc = model.mfcc;
  config.mean_range = model.calibration.MeanRange(model.mfcc);
  config.prior_mean =
      std::vector<float>(model.prior_mean.begin(), model.prior_mean.end());
  FeatureMap map(model.mfcc.num_cepstra);
  for (int offset = -model.context_frames(); offset <= model.context_frames();
       ++offset)
    map.Append({{offset, 1}}, 0, model.mfcc.num_cepstra);
  map.Transform(model.projection);
  map.StoreIn(&config);
  return config;
}

}  // namespace

NativeCalibration::NativeCalibration() {
  // Senones are scored on demand, so a narrow beam saves scoring too.
  presets = {{{57, 500, 0, 2, 2, 1}, {86, 1500}, {110, 3000}}};
  insertion_costs = {4, 10, 20, 4};
  pronunciation_weight = 5;
  alignment = {0.7F, 1.4F, 100};
  verification.sentence = {4, 2};
}

float NativeCalibration::MeanRange(const MfccConfig& mfcc) const {
  return mean_range_db * mfcc.LevelOfDecibel();
}

MfccConfig NativeModel::FixedMfcc() {
  MfccConfig config;
  config.lifter = 22;
  config.transform = CepstralTransform::kDct;
  config.round_filters = false;
  config.remove_dc = true;
  return config;
}

MfccConfig NativeModel::MfccFor(int sample_rate_hz) {
  MfccConfig config = FixedMfcc();
  config.sample_rate_hz = sample_rate_hz;
  config.frame_samples = sample_rate_hz / 40;
  config.shift_samples = sample_rate_hz / 100;
  config.FitFft();
  config.num_filters = sample_rate_hz < 16000 ? 22 : 30;
  config.num_cepstra = sample_rate_hz < 16000 ? 13 : 16;
  config.low_hz = 80;
  config.high_hz = 0.475F * static_cast<float>(sample_rate_hz);
  return config;
}

GmmModel CompileNativeModel(const NativeModel& model) {
  const NativeCalibration& calibration = model.calibration;
  GmmModel compiled;
  compiled.frontend = FrontendOf(model);
  compiled.mixtures = ToGaussianMixtures(model.mixtures);
  compiled.packed = PackWithOutline(model.mixtures, calibration.acoustic_scale);
  if (!model.unadapted.empty())
    compiled.unadapted_packed =
        PackWithOutline(model.unadapted, calibration.acoustic_scale);
  model.Describe(
      [&](SenoneId senone, uint32_t position, std::vector<float>* row) {
        const float loop = model.loop_probabilities[senone];
        (*row)[position] = std::pow(loop, calibration.acoustic_scale);
        (*row)[position + 1] = std::pow(1 - loop, calibration.acoustic_scale);
      },
      &compiled.topology);
  compiled.calibration = calibration;
  compiled.Complete();
  return compiled;
}

}  // namespace lexivox
