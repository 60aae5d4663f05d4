#include "acoustic/gmm/native/native_format.h"

#include <algorithm>
#include <cmath>

#include "acoustic/calibration_file.h"
#include "acoustic/gmm/scoring/fixed_point.h"
#include "base/output_file.h"
#include "frontend/features/feature_map.h"

namespace lexivox {
namespace {

constexpr float kMeanSteps = 1024;
// A variance is stored as its logarithm over kLeastVariance, in these steps.
constexpr float kLogVarianceStep = 1.0F / 40;

void AppendFloats(const Eigen::Ref<const Eigen::MatrixXf>& values,
                  std::string* bytes) {
  for (const float value : values.reshaped()) AppendValue(value, bytes);
}

void AppendMixtures(const std::vector<Mixture>& mixtures, std::string* bytes) {
  for (const Mixture& mixture : mixtures) {
    AppendFloats(mixture.weights, bytes);
    for (const float mean : mixture.means.reshaped())
      AppendValue<int16_t>(
          std::lround(std::clamp(mean * kMeanSteps, -32767.0F, 32767.0F)),
          bytes);
    for (const float variance : mixture.variances.reshaped())
      AppendValue<uint8_t>(
          std::clamp<int64_t>(std::lround(std::log(variance / kLeastVariance) /
                                          kLogVarianceStep),
                              0, UINT8_MAX),
          bytes);
  }
}

class AcousticParser {
 public:
  AcousticParser(std::string_view bytes, const std::string& name)
      : reader_(kNativeFormat.Unseal(bytes, name)) {}

  NativeModel Parse() {
    ReadFrontend();
    const uint32_t num_senones = model_.ReadPhones(&reader_);
    std::vector<uint32_t> sizes;
    for (uint32_t i = 0; i < num_senones; ++i) {
      model_.loop_probabilities.push_back(ReadFloats(1, 1, 0.001F, 0.999F)(0));
      sizes.push_back(reader_.ReadCount("densities", 1, kMaxDensities));
    }
    const bool has_twin = reader_.ReadCount("sets of mixtures", 1, 2) == 2;
    for (const uint32_t size : sizes)
      model_.mixtures.push_back(ReadMixture(size));
    for (size_t i = 0; has_twin && i < sizes.size(); ++i)
      model_.unadapted.push_back(ReadMixture(sizes[i]));
    if (!reader_.rest().empty())
      reader_.Reject("there is more behind the model");
    return std::move(model_);
  }

 private:
  int ReadInteger(std::string_view what, int min, int max) {
    return static_cast<int>(reader_.ReadCount(what, min, max));
  }

  Eigen::MatrixXf ReadFloats(Eigen::Index num_rows, Eigen::Index num_columns,
                             float min, float max) {
    const std::vector<float> values =
        reader_.ReadVector<float>(num_rows * num_columns);
    for (const float value : values) {
      if (!(value >= min && value <= max))
        reader_.Reject("a number is out of range");
    }
    return Eigen::Map<const Eigen::MatrixXf>(values.data(), num_rows,
                                             num_columns);
  }

  void ReadFrontend() {
    MfccConfig& mfcc = model_.mfcc = NativeModel::FixedMfcc();
    mfcc.sample_rate_hz = ReadInteger("samples a second", 8000, 48000);
    mfcc.frame_samples = ReadInteger("samples in a frame", 64, 4096);
    mfcc.shift_samples =
        ReadInteger("samples between frames", 32, mfcc.frame_samples);
    mfcc.FitFft();
    mfcc.num_filters = ReadInteger("filters", 1, 128);
    mfcc.num_cepstra =
        ReadInteger("cepstra", 1, std::min(mfcc.num_filters, 64));
    mfcc.remove_noise = ReadInteger("noise suppressors", 0, 1) == 1;
    mfcc.low_hz = ReadFloats(1, 1, 0, 1000)(0);
    mfcc.high_hz =
        ReadFloats(1, 1, 2000, static_cast<float>(mfcc.sample_rate_hz) / 2)(0);
    model_.prior_mean = ReadFloats(mfcc.num_cepstra, 1, -1e4F, 1e4F);
    const int context =
        ReadInteger("frames of context", 0, FeatureMap::kMaxFrameOffset);
    const int num_features = ReadInteger("features", 1, kMaxFeatures);
    model_.projection = ReadFloats(
        num_features, Eigen::Index{2 * context + 1} * mfcc.num_cepstra, -1e4F,
        1e4F);
  }

  Mixture ReadMixture(Eigen::Index size) {
    const Eigen::Index num_features = model_.projection.rows();
    Mixture mixture{ReadFloats(size, 1, 1e-20F, 1), {}, {}};
    const std::vector<int16_t> means =
        reader_.ReadVector<int16_t>(size * num_features);
    const std::vector<uint8_t> variances =
        reader_.ReadVector<uint8_t>(means.size());
    mixture.means = Eigen::Map<const Eigen::MatrixX<int16_t>>(
                        means.data(), num_features, size)
                        .cast<float>() /
                    kMeanSteps;
    mixture.variances =
        kLeastVariance *
        (kLogVarianceStep * Eigen::Map<const Eigen::ArrayXX<uint8_t>>(
                                variances.data(), num_features, size)
                                .cast<float>())
            .exp();
    return mixture;
  }

  BinaryReader reader_;
  NativeModel model_;
};

CalibrationFields FieldsOf(NativeCalibration* calibration) {
  CalibrationFields fields = WithCommonFields(
      {{"acoustic-scale", {&calibration->acoustic_scale}, 0.01F, 10}},
      calibration);
  // Where released files have it.
  constexpr int kPlaceOfRange = 5;
  fields.insert(fields.begin() + kPlaceOfRange,
                {"mean-range-db", {&calibration->mean_range_db}, 1, 1000});
  return fields;
}

}  // namespace

std::string ToAcousticBytes(const NativeModel& model) {
  std::string body;
  const MfccConfig& mfcc = model.mfcc;
  AppendCounts(&body, mfcc.sample_rate_hz, mfcc.frame_samples,
               mfcc.shift_samples, mfcc.num_filters, mfcc.num_cepstra,
               mfcc.remove_noise);
  AppendFloats(Eigen::Vector2f(mfcc.low_hz, mfcc.high_hz), &body);
  AppendFloats(model.prior_mean, &body);
  AppendCounts(&body, model.context_frames(), model.projection.rows());
  AppendFloats(model.projection, &body);
  model.AppendPhones(model.mixtures.size(), &body);
  for (size_t senone = 0; senone < model.mixtures.size(); ++senone) {
    AppendValue(model.loop_probabilities[senone], &body);
    AppendCounts(&body, model.mixtures[senone].size());
  }
  AppendCounts(&body, model.unadapted.empty() ? 1 : 2);
  AppendMixtures(model.mixtures, &body);
  AppendMixtures(model.unadapted, &body);
  return kNativeFormat.Seal(body);
}

NativeModel ParseAcousticBytes(std::string_view bytes,
                               const std::string& name) {
  return AcousticParser(bytes, name).Parse();
}

std::string ToCalibrationText(NativeCalibration calibration) {
  NativeCalibration usual;
  return ToCalibrationText(FieldsOf(&calibration), FieldsOf(&usual));
}

NativeCalibration ParseCalibration(TextReader* reader) {
  NativeCalibration calibration;
  ParseCalibration(reader, FieldsOf(&calibration));
  return calibration;
}

NativeModel ReadNativeModel(const std::string& folder) {
  const std::string path = folder + "/" + kNativeAcousticFile;
  NativeModel model = ParseAcousticBytes(ReadWholeFile(path), path);
  TextReader reader = TextReader::Open(folder + "/" + kNativeCalibrationFile);
  model.calibration = ParseCalibration(&reader);
  return model;
}

void WriteNativeModel(const NativeModel& model, const std::string& folder) {
  CreateFolders(folder);
  WriteWholeFile(folder + "/" + kNativeCalibrationFile,
                 ToCalibrationText(model.calibration));
  WriteWholeFile(folder + "/" + kNativeAcousticFile, ToAcousticBytes(model));
}

}  // namespace lexivox
