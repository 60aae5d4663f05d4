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

void CompileHmms(const NativeModel& model, GmmModel* compiled) {
  HmmSet::Builder builder;
  const auto heard_as = [&](PhoneId phone) {
    return model.IsNoise(phone) ? model.silence : phone;
  };
  const auto add_state = [&](Triphone phone, uint32_t position) {
    const SenoneId senone = model.tree.Senone(phone, position);
    const float loop = model.loop_probabilities[senone];
    std::vector<float> row(kStatesInPhone + 1);
    row[position] = std::pow(loop, model.calibration.acoustic_scale);
    row[position + 1] = std::pow(1 - loop, model.calibration.acoustic_scale);
    return builder.AddState(senone, position, row);
  };
  std::vector<HmmStateId> states(kStatesInPhone);
  compiled->topology.tying =
      ContextTying(model.phones.size(), [&](Triphone phone, HmmId* row) {
        for (size_t right = 0; right < model.phones.size(); ++right) {
          const Triphone heard{heard_as(phone.left), phone.centre,
                               heard_as(right), phone.position};
          for (uint32_t i = 0; i < kStatesInPhone; ++i)
            states[i] = add_state(heard, i);
          row[right] = builder.AddHmm(states);
        }
      });
  compiled->topology.hmms = builder.Build();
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

// The first cepstrum is the filters' mean log energy times the root of their
// number.
float NativeCalibration::MeanRange(const MfccConfig& mfcc) const {
  return mean_range_db * std::log(10.0F) / 10 *
         std::sqrt(static_cast<float>(mfcc.num_filters));
}

MfccConfig NativeModel::FixedMfcc() {
  MfccConfig config;
  config.lifter = 22;
  config.transform = CepstralTransform::kDct;
  config.round_filters = false;
  config.remove_dc = true;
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
  CompileHmms(model, &compiled);
  compiled.topology.phone_names = StringTable(model.phones);
  compiled.topology.silence = model.silence;
  compiled.topology.noises = std::vector<PhoneId>(model.noises);
  compiled.calibration = calibration;
  compiled.Complete();
  return compiled;
}

}  // namespace lexivox
