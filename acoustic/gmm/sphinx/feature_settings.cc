#include "acoustic/gmm/sphinx/feature_settings.h"

#include <cmath>
#include <utility>

#include "frontend/audio/resampler.h"
#include "frontend/features/feature_map.h"

namespace lexivox {
namespace {

FeatureMap SphinxDeltas(const Settings& settings, int size) {
  const FeatureMap::Filter same = {{0, 1}};
  const FeatureMap::Filter delta = {{2, 1}, {-2, -1}};
  const FeatureMap::Filter long_delta = {{4, 1}, {-4, -1}};
  const FeatureMap::Filter double_delta = {{3, 1}, {-1, -1}, {1, -1}, {-3, 1}};
  const std::vector<std::string> kinds = {
      "1s_c_d_dd", "1s_c_d_ld_dd", "1s_c_d", "1s_c", "s2_4x", "s3_1x39"};
  const std::string& kind = kinds[settings.Choice("feat", kinds)];
  FeatureMap map(size);
  if (kind == "s2_4x" || kind == "s3_1x39") {
    map.Append(same, 1, size);
    map.Append(delta, 1, size);
    if (kind == "s2_4x") map.Append(long_delta, 1, size);
    for (const FeatureMap::Filter& filter : {same, delta, double_delta})
      map.Append(filter, 0, 1);
    map.Append(double_delta, 1, size);
    return map;
  }
  map.Append(same, 0, size);
  if (kind != "1s_c") map.Append(delta, 0, size);
  if (kind == "1s_c_d_ld_dd") map.Append(long_delta, 0, size);
  if (EndsWith(kind, "_dd")) map.Append(double_delta, 0, size);
  return map;
}

// The matrix that picks the features in the order of "0-12/13-25,30/...".
Eigen::MatrixXf StreamSelection(const Settings& settings, int num_features) {
  const std::string spec = settings.Text("svspec", "");
  std::vector<int> picks;
  for (const std::string_view stream : SplitAt(spec, '/')) {
    for (const std::string_view range : SplitAt(stream, ',')) {
      const std::vector<std::string_view> ends = SplitAt(range, '-');
      const double first = ParseNumber(ends.front()).value_or(-1);
      const double last = ParseNumber(ends.back()).value_or(-1);
      if (first < 0 || last < first || last >= num_features ||
          picks.size() > static_cast<size_t>(num_features)) {
        settings.Reject("svspec", fmt::format("must list ranges within 0-{}",
                                              num_features - 1));
      }
      for (auto feature = static_cast<int>(first); feature <= last; ++feature)
        picks.push_back(feature);
    }
  }
  Eigen::MatrixXf selection =
      Eigen::MatrixXf::Zero(static_cast<int>(picks.size()), num_features);
  for (int row = 0; row < selection.rows(); ++row)
    selection(row, picks[row]) = 1;
  return selection;
}

std::vector<float> PriorMean(const Settings& settings, size_t num_cepstra) {
  std::vector<float> mean;
  if (!settings.Has("cmninit")) return mean;
  const std::string list = settings.Text("cmninit", "");
  for (const std::string_view item : SplitAt(list, ',')) {
    const std::optional<double> value = ParseNumber(item);
    if (!value || std::abs(*value) > 1e4)
      settings.Reject("cmninit", "must be numbers between commas");
    mean.push_back(static_cast<float>(*value));
  }
  mean.resize(num_cepstra);
  return mean;
}

}  // namespace

MfccConfig SphinxMfccConfig(const Settings& settings) {
  constexpr int kMaxFftSize = 1 << 15;
  MfccConfig config;
  config.sample_rate_hz = settings.Integer("samprate", config.sample_rate_hz,
                                           kMinSampleRateHz, 192000);
  const double rate = config.sample_rate_hz;
  config.shift_samples = static_cast<int>(
      std::lround(rate / settings.Number("frate", 100, 10, 500)));
  config.frame_samples = static_cast<int>(
      std::lround(rate * settings.Number("wlen", 0.025625,
                                         config.shift_samples / rate, 0.15)));
  const int fft_size =
      settings.Integer("nfft", config.fft_size, 0, kMaxFftSize);
  if ((fft_size & (fft_size - 1)) != 0)
    settings.Reject("nfft", "must be a power of two");
  config.FitFft();
  config.fft_size = std::max(config.fft_size, fft_size);
  config.num_filters = settings.Integer("nfilt", config.num_filters, 1, 256);
  config.num_cepstra = settings.Integer("ncep", config.num_cepstra, 1,
                                        std::min(config.num_filters, 64));
  config.lifter = settings.Integer("lifter", 0, 0, 1000);
  config.preemphasis =
      static_cast<float>(settings.Number("alpha", config.preemphasis, 0, 1));
  config.high_hz = static_cast<float>(
      settings.Number("upperf", config.high_hz, 2, rate / 2 + 1));
  config.low_hz = static_cast<float>(
      settings.Number("lowerf", config.low_hz, 0, config.high_hz - 1));
  config.transform = static_cast<CepstralTransform>(
      settings.Choice("transform", {"legacy", "dct", "htk"}));
  config.round_filters = settings.Flag("round_filters", true);
  config.unit_area = settings.Flag("unit_area", true);
  config.remove_dc = settings.Flag("remove_dc", false);
  // It was on unless refused until PocketSphinx 5, which alone reads JSON and
  // has it off unless asked.
  config.remove_noise = settings.Flag("remove_noise", !settings.is_json());
  return config;
}

FrontendConfig SphinxFrontend(const Settings& settings,
                              const SphinxMatrices* lda, int num_features) {
  for (const char* flag : {"doublebw", "logspec", "smoothspec"}) {
    if (settings.Flag(flag, false)) settings.RejectUnsupported(flag);
  }
  if (settings.Has("warp_params")) settings.RejectUnsupported("warp_params");
  settings.Choice("agc", {"none"});

  FrontendConfig config;
  config.mfcc = SphinxMfccConfig(settings);
  config.subtract_mean = settings.Choice("cmn", {"batch", "current", "live",
                                                 "prior", "none"}) != 4;
  config.normalize_variance = settings.Flag("varnorm", false);
  config.prior_mean = PriorMean(settings, config.mfcc.num_cepstra);
  FeatureMap map = SphinxDeltas(settings, config.mfcc.num_cepstra);
  if (lda != nullptr) {
    if (static_cast<int>(lda->num_columns) != map.num_features())
      settings.Reject("feat",
                      "does not fit feature_transform; get the model again");
    const Eigen::Map<const Eigen::MatrixXf> transposed(
        lda->values.data(), lda->num_columns,
        std::min<int>(num_features, static_cast<int>(lda->num_rows)));
    map.Transform(transposed.transpose());
  }
  if (settings.Has("svspec"))
    map.Transform(StreamSelection(settings, map.num_features()));
  if (map.num_features() != num_features) {
    settings.Reject(
        "feat", fmt::format("gives {} features and the Gaussians have {}; use "
                            "the settings that the model was trained with",
                            map.num_features(), num_features));
  }
  map.StoreIn(&config);
  return config;
}

}  // namespace lexivox
