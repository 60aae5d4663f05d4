#include "acoustic/gmm/kaldi/kaldi_frontend.h"

#include "acoustic/gmm/kaldi/kaldi_reader.h"
#include "frontend/audio/resampler.h"
#include "frontend/features/feature_map.h"

namespace lexivox {
namespace {

// Every option that changes the features has been honoured, or stands at its
// default.
void RejectOtherOptions(const Settings& settings) {
  const auto require = [&](const char* key, bool is_default) {
    if (!is_default) settings.RejectUnsupported(key);
  };
  for (const char* key : {"htk-compat", "reverse"})
    require(key, !settings.Flag(key, false));
  for (const char* key : {"raw-energy", "round-to-power-of-two"})
    require(key, settings.Flag(key, true));
  require("vtln-warp", ParseNumber(settings.Text("vtln-warp", "1")) == 1.0);
  require("truncate", settings.Text("truncate", "0") == "0");
  for (const char* key : {"skip-dims", "vtln-map"})
    require(key, settings.Text(key, "").empty());
  settings.RejectUnread({"allow-downsample", "allow-upsample", "blackman-coeff",
                         "channel", "debug-mel", "max-feature-vectors",
                         "min-duration", "output-format", "print-args",
                         "utt2spk", "verbose", "vtln-high", "vtln-low",
                         "write-utt2dur"});
}

MfccConfig KaldiMfccConfig(const Settings& settings) {
  MfccConfig config;
  config.style = MfccStyle::kKaldi;
  config.transform = CepstralTransform::kDct;
  config.round_filters = config.unit_area = config.remove_noise = false;
  config.sample_rate_hz =
      settings.Integer("sample-frequency", 16000, kMinSampleRateHz, 192000);
  const double shift_milliseconds = settings.Number("frame-shift", 10, 2, 100);
  config.shift_samples =
      static_cast<int>(config.sample_rate_hz * shift_milliseconds / 1000);
  config.frame_samples = static_cast<int>(
      config.sample_rate_hz *
      settings.Number("frame-length", 25, shift_milliseconds, 150) / 1000);
  config.FitFft();
  config.window = static_cast<Window>(settings.Choice(
      "window-type", {"povey", "hamming", "hanning", "rectangular"}));
  config.num_filters = settings.Integer("num-mel-bins", 23, 3, 256);
  config.num_cepstra =
      settings.Integer("num-ceps", 13, 1, std::min(config.num_filters, 64));
  config.lifter = settings.Integer("cepstral-lifter", 22, 0, 1000);
  config.preemphasis = static_cast<float>(
      settings.Number("preemphasis-coefficient", 0.97, 0, 1));
  config.dither = static_cast<float>(settings.Number("dither", 1, 0, 1000));
  const double nyquist_hz = config.sample_rate_hz / 2.0;
  const double high_hz =
      settings.Number("high-freq", 0, 2 - nyquist_hz, nyquist_hz);
  config.high_hz =
      static_cast<float>(high_hz > 0 ? high_hz : nyquist_hz + high_hz);
  config.low_hz = static_cast<float>(
      settings.Number("low-freq", 20, 0, config.high_hz - 1));
  config.remove_dc = settings.Flag("remove-dc-offset", true);
  config.use_energy = settings.Flag("use-energy", true);
  config.energy_floor =
      static_cast<float>(settings.Number("energy-floor", 0, 0, 1e30));
  config.centres_frames = !settings.Flag("snip-edges", true);
  return config;
}

// Each order is the slope of a regression line through the order before.
void AppendDeltas(const Settings& settings, int num_cepstra, FeatureMap* map) {
  const int reach = settings.Integer("delta-window", 2, 1, 5);
  const auto sum_of_squares =
      static_cast<float>(reach * (reach + 1) * (2 * reach + 1)) / 3;
  FeatureMap::Filter filter = {{0, 1}};
  map->Append(filter, 0, num_cepstra);
  for (int order = settings.Integer("delta-order", 2, 0, 3); order > 0;
       --order) {
    for (const auto& [offset, weight] : std::exchange(filter, {})) {
      for (int step = -reach; step <= reach; ++step)
        filter.emplace_back(offset + step,
                            weight * static_cast<float>(step) / sum_of_squares);
    }
    map->Append(filter, 0, num_cepstra);
  }
}

}  // namespace

FrontendConfig KaldiFrontend(const KaldiFeatureOptions& options,
                             int num_features, const std::string& model_name) {
  const auto& [mfcc, cmvn, context, lda] = options;
  FrontendConfig config;
  config.mfcc = KaldiMfccConfig(mfcc);
  config.subtract_mean = cmvn.Flag("norm-means", true);
  config.subtract_mean |= mfcc.Flag("subtract-mean", false);
  config.normalize_variance = cmvn.Flag("norm-vars", false);
  FeatureMap map(config.mfcc.num_cepstra);
  if (!lda.exists()) {
    AppendDeltas(context, config.mfcc.num_cepstra, &map);
  } else {
    const int last =
        context.Integer("right-context", 4, 0, FeatureMap::kMaxFrameOffset);
    for (int offset = -context.Integer("left-context", 4, 0,
                                       FeatureMap::kMaxFrameOffset);
         offset <= last; ++offset)
      map.Append({{offset, 1}}, 0, config.mfcc.num_cepstra);
  }
  for (const Settings* settings : {&mfcc, &cmvn, &context})
    RejectOtherOptions(*settings);
  const Eigen::MatrixXf matrix =
      !lda.exists() ? Eigen::MatrixXf::Identity(num_features, num_features)
                    : KaldiReader(lda.bytes, lda.name).Matrix();
  if (matrix.cols() != map.num_features() || matrix.rows() != num_features) {
    Fail(
        "{}: takes {} features where {} gives {}; if it was trained with "
        "pitch, that is not supported, so use a model without it",
        lda.exists() ? lda.name : model_name, matrix.cols(), mfcc.name(),
        map.num_features());
  }
  map.Transform(matrix);
  map.StoreIn(&config);
  return config;
}

}  // namespace lexivox
