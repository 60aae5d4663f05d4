#include "acoustic/gmm/native/native_format.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "acoustic/gmm/scoring/fixed_point.h"
#include "base/output_file.h"
#include "base/unicode.h"
#include "frontend/features/feature_map.h"

namespace lexivox {
namespace {

constexpr float kMeanSteps = 1024;
// A variance is stored as its logarithm over kLeastVariance, in these steps.
constexpr float kLogVarianceStep = 1.0F / 40;
constexpr std::string_view kCalibrationMagic = "lexivox-calibration";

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
    ReadPhones();
    const uint32_t num_senones = reader_.ReadCount("senones", 1, kMaxSenones);
    ReadTree(num_senones);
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

  void ReadPhones() {
    const int num_phones = ReadInteger("phones", 2, kMaxNativePhones);
    for (int i = 0; i < num_phones; ++i) {
      model_.phones.emplace_back(reader_.ReadUntil("\n"));
      if (SplitFields(model_.phones.back()).size() != 1)
        reader_.Reject("a phone has no name");
    }
    model_.silence = ReadInteger("the silence phone", 0, num_phones - 1);
    for (int count = ReadInteger("noise phones", 0, num_phones - 2); count > 0;
         --count)
      model_.noises.push_back(ReadInteger("a noise phone", 0, num_phones - 1));
  }

  void ReadTree(uint32_t num_senones) {
    const uint32_t num_nodes = reader_.ReadCount(
        "tree nodes", model_.phones.size() * kStatesInPhone, 4 * kMaxSenones);
    for (uint32_t i = 0; i < num_nodes; ++i) {
      ContextTree::Node& node = model_.tree.nodes.emplace_back();
      node.part = static_cast<ContextPart>(ReadInteger(
          "a kind of question", 0, static_cast<int>(ContextPart::kNone)));
      if (node.part == ContextPart::kNone) {
        node.next = reader_.ReadCount("a senone", 0, num_senones - 1);
        continue;
      }
      node.next = reader_.ReadCount("a tree node", i + 1, num_nodes - 2);
      for (const char member : reader_.ReadBytes(reader_.Read<uint16_t>()))
        node.yes.set(static_cast<uint8_t>(member));
    }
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

struct CalibrationField {
  const char* name;
  std::vector<float*> values;
  float min;
  float max;
  bool is_optional = false;  // It is written only if it is not the default.

  std::vector<float> Get() const {
    std::vector<float> copies;
    for (const float* value : values) copies.push_back(*value);
    return copies;
  }
};

template <class Measures>
CalibrationField FitField(const char* name, LogisticFit<Measures>* fit) {
  CalibrationField field{name, {&fit->bias}, -1000, 1000, true};
  for (const auto measure : Measures::All())
    field.values.push_back(&(fit->weights.*measure));
  return field;
}

std::vector<CalibrationField> FieldsOf(NativeCalibration* calibration) {
  Verification& verification = calibration->verification;
  return {
      {"acoustic-scale", {&calibration->acoustic_scale}, 0.01F, 10},
      {"word-cost", {&calibration->insertion_costs.word}, -100, 1000},
      {"grammar-word-cost",
       {&calibration->insertion_costs.acceptor_word},
       0,
       1000},
      {"silence-cost", {&calibration->insertion_costs.silence}, 0, 1000},
      {"noise-cost", {&calibration->insertion_costs.noise}, 0, 1000},
      {"mean-range-db", {&calibration->mean_range_db}, 1, 1000},
      {"pronunciation-weight", {&calibration->pronunciation_weight}, 0, 100},
      {"alignment-weight", {&calibration->alignment.weight}, 0, 100},
      {"alignment-misreading-weight",
       {&calibration->alignment.misreading_weight},
       0,
       100},
      {"alignment-noise-cost", {&calibration->alignment.noise}, 0, 1000},
      {"rejection-allowance", {&verification.sentence.fixed}, -1e4F, 1e4F},
      {"rejection-allowance-per-frame",
       {&verification.sentence.for_each_frame},
       -100,
       100},
      {"confidence-slope", {&verification.lattice.slope}, 0, 10},
      {"confidence-bias", {&verification.lattice.bias}, -10, 10},
      FitField("speech-fit", &verification.speech),
      FitField("word-fit", &verification.word),
      FitField("keyword-fit", &verification.keyword),
      {"min-word-confidence",
       {&verification.min_word_confidence},
       0.0001F,
       0.9999F,
       true},
      {"min-keyword-confidence",
       {&verification.min_keyword_confidence},
       0,
       1,
       true}};
}

}  // namespace

std::string ToAcousticBytes(const NativeModel& model) {
  std::string body;
  const auto append = [&](auto... counts) {
    (AppendValue<uint32_t>(counts, &body), ...);
  };
  const MfccConfig& mfcc = model.mfcc;
  append(mfcc.sample_rate_hz, mfcc.frame_samples, mfcc.shift_samples,
         mfcc.num_filters, mfcc.num_cepstra, mfcc.remove_noise);
  AppendFloats(Eigen::Vector2f(mfcc.low_hz, mfcc.high_hz), &body);
  AppendFloats(model.prior_mean, &body);
  append(model.context_frames(), model.projection.rows());
  AppendFloats(model.projection, &body);
  append(model.phones.size());
  for (const std::string& phone : model.phones) body += phone + '\n';
  append(model.silence, model.noises.size());
  for (const PhoneId noise : model.noises) append(noise);
  append(model.mixtures.size(), model.tree.nodes.size());
  for (const ContextTree::Node& node : model.tree.nodes) {
    append(static_cast<uint32_t>(node.part), node.next);
    if (node.part == ContextPart::kNone) continue;
    AppendValue<uint16_t>(node.yes.count(), &body);
    for (size_t member = 0; member < node.yes.size(); ++member) {
      if (node.yes[member]) AppendValue<uint8_t>(member, &body);
    }
  }
  for (size_t senone = 0; senone < model.mixtures.size(); ++senone) {
    AppendValue(model.loop_probabilities[senone], &body);
    append(model.mixtures[senone].size());
  }
  append(model.unadapted.empty() ? 1 : 2);
  AppendMixtures(model.mixtures, &body);
  AppendMixtures(model.unadapted, &body);
  return kNativeFormat.Seal(body);
}

NativeModel ParseAcousticBytes(std::string_view bytes,
                               const std::string& name) {
  return AcousticParser(bytes, name).Parse();
}

std::string ToCalibrationText(NativeCalibration calibration) {
  std::string text = fmt::format("{} 1\n", kCalibrationMagic);
  NativeCalibration usual;
  const std::vector<CalibrationField> defaults = FieldsOf(&usual);
  const std::vector<CalibrationField> fields = FieldsOf(&calibration);
  for (size_t i = 0; i < fields.size(); ++i) {
    const std::vector<float> values = fields[i].Get();
    if (!fields[i].is_optional || values != defaults[i].Get())
      text += fmt::format("{} {}\n", fields[i].name, fmt::join(values, " "));
  }
  return text + "end\n";
}

NativeCalibration ParseCalibration(TextReader* reader) {
  const auto next_name = [&] {
    do {
      if (!reader->NextLine())
        reader->Reject(
            "the file ends before the line 'end'; it is cut short, so get it "
            "again");
    } while (StartsWith(reader->line(), "#"));
    return FoldCase(reader->fields()[0]);
  };
  if (next_name() != kCalibrationMagic)
    reader->Reject("expected '{} 1'; the file is damaged, so get it again",
                   kCalibrationMagic);
  if (reader->ToCount(reader->FieldsFrom(1), UINT32_MAX) > 1)
    reader->Reject("this is a calibration of a later format; upgrade Lexivox");
  NativeCalibration calibration;
  std::map<std::string, CalibrationField> missing;
  for (const CalibrationField& field : FieldsOf(&calibration))
    missing.emplace(field.name, field);
  for (std::string name; (name = next_name()) != "end"; missing.erase(name)) {
    if (missing.count(name) == 0)
      reader->Reject("{} is unknown or stands twice; remove the line",
                     Quote(name));
    const CalibrationField& field = missing.at(name);
    if (reader->fields().size() != 1 + field.values.size())
      reader->Reject("give {} after {}",
                     field.values.size() == 1
                         ? "a number"
                         : fmt::format("{} numbers", field.values.size()),
                     name);
    for (size_t i = 0; i < field.values.size(); ++i) {
      const double value = reader->ToNumber(reader->fields()[1 + i]);
      if (static_cast<float>(value) < field.min ||
          static_cast<float>(value) > field.max)
        reader->Reject("set {} within {} to {}", name, field.min, field.max);
      *field.values[i] = static_cast<float>(value);
    }
  }
  for (const auto& [name, field] : missing) {
    if (!field.is_optional)
      reader->Reject("{} is missing; add a line for it", name);
  }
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
