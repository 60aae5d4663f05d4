#include "acoustic/neural/wav2vec2_model.h"

#include <cmath>

#include "acoustic/ctc/label_file.h"
#include "base/cache.h"
#include "base/file.h"
#include "base/json_file.h"

namespace lexivox {
namespace {

struct AudioSettings {
  int32_t sample_rate_hz = 16000;
  bool normalizes = true;
};

AudioSettings ReadAudioSettings(const std::string& folder) {
  constexpr int kLeastRateHz = 8000;
  constexpr int kMostRateHz = 48000;
  AudioSettings settings;
  for (const char* file : kHubAudioFiles) {
    const std::string path = folder + "/" + file;
    if (!IsRegularFile(path)) continue;
    nlohmann::json json = ParseJson(ReadWholeFile(path), path);
    if (json.contains("feature_extractor"))
      json = nlohmann::json(json["feature_extractor"]);
    if (json.contains("do_normalize"))
      settings.normalizes = json["do_normalize"] != false;
    if (!json.contains("sampling_rate")) continue;
    const nlohmann::json& rate = json["sampling_rate"];
    if (!rate.is_number() || rate < kLeastRateHz || rate > kMostRateHz)
      Fail("{}: its sampling_rate is not from {} to {}; get the file again",
           path, kLeastRateHz, kMostRateHz);
    settings.sample_rate_hz = rate.get<int32_t>();
  }
  return settings;
}

std::string NeededFile(const std::string& folder, const char* file) {
  std::string path = folder + "/" + file;
  if (IsRegularFile(path)) return path;
  Fail(
      "{}: has no {}; {}", folder, file,
      file == std::string(kEncoderFile)
          ? "only that kind of weights is read, in one file, so save the model "
            "so with save_pretrained()"
          : "save the model's tokenizer there too");
}

// A tokenizer may have labels that the model never gives, and lack some.
LabelSet LabelsFor(const Wav2Vec2Config& config, const std::string& path) {
  constexpr size_t kMostOdd = 4;
  LabelList labels = ReadLabels(path);
  if (labels.names.size() > config.num_labels + kMostOdd ||
      labels.names.size() + kMostOdd < config.num_labels)
    Fail("{}: has {} labels, but the model has {}; put its own there", path,
         labels.names.size(), config.num_labels);
  labels.names.resize(config.num_labels, "<unused>");
  return {std::move(labels), config.blank};
}

}  // namespace

Wav2Vec2Model Wav2Vec2Model::Load(const std::string& folder) {
  const std::string settings = folder + "/" + kHubConfigFile;
  const Wav2Vec2Config config(ReadWholeFile(settings), settings);
  const std::string weights = NeededFile(folder, kEncoderFile);
  LabelSet labels = LabelsFor(config, NeededFile(folder, kHubLabelsFile));
  const AudioSettings audio = ReadAudioSettings(folder);
  Wav2Vec2 network =
      CacheEntry("wav2vec2", {settings, weights}).LoadOrBuild([&] {
        return Wav2Vec2(config, Safetensors::Open(weights));
      });
  Wav2Vec2Model model(
      std::move(labels),
      {audio.sample_rate_hz, static_cast<int32_t>(network.shift())});
  model.network_ = std::move(network);
  model.normalizes_ = audio.normalizes;
  return model;
}

RowMatrix Wav2Vec2Model::Logits(Span<float> samples) const {
  constexpr float kLeastPower = 1e-7F;  // As `transformers` has it.
  if (!normalizes_) return network_.Logits(samples);
  Eigen::RowVectorXf even = AsRow(samples);
  even.array() -= even.mean();
  even /= std::sqrt(even.array().square().mean() + kLeastPower);
  return network_.Logits({even.data(), samples.size()});
}

}  // namespace lexivox
