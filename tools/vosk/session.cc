#include "tools/vosk/session.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <tuple>
#include <utility>

namespace lexivox::vosk {
namespace {

// A NaN gives the least.
double Within(double value, double least, double most) {
  return value >= least ? std::min(value, most) : least;
}

int WholeRate(double sample_rate_hz) {
  if (Within(sample_rate_hz, 1000, 768000) != sample_rate_hz)
    throw std::runtime_error("the sample rate is " +
                             std::to_string(sample_rate_hz) +
                             "; give one from 1000 to 768000 Hz");
  return static_cast<int>(std::lround(sample_rate_hz));
}

std::string WithVosksUnknown(std::string phrase) {
  constexpr std::string_view kOurs = "<unk>";
  for (size_t at = phrase.find(kOurs); at != std::string::npos;
       at = phrase.find(kOurs, at))
    phrase.replace(at, kOurs.size(), "[unk]");
  return phrase;
}

}  // namespace

std::string AcousticModelFor(const std::string& path, const Logger& log) {
  namespace fs = std::filesystem;
  const fs::path folder(path);
  std::error_code error;
  const bool is_vosks =
      !path.empty() && (fs::exists(folder / "am/final.mdl", error) ||
                        fs::exists(folder / "conf/model.conf", error) ||
                        fs::exists(folder / "ivector/final.ie", error));
  if (!is_vosks)
    return path == "default" && !fs::exists(folder, error) ? "" : path;
  std::string title;
  std::getline(std::ifstream(folder / "README"), title);
  const std::string name = fs::canonical(folder, error).filename();
  if (name.find("-en-") == std::string::npos &&
      title.find("English") == std::string::npos)
    throw std::runtime_error(path +
                             ": is a model of Vosk, which Lexivox cannot run; "
                             "name \"default\" or \"neural\" for English, or a "
                             "model of Lexivox for its language");
  log(path +
      ": is a model of Vosk, so Lexivox's default English one stands in for "
      "it");
  return "";
}

Session::Session(const Model& model, double sample_rate_hz, Logger log)
    : free_speech_(model),
      model_(model),
      sample_rate_hz_(WholeRate(sample_rate_hz)),
      log_(std::move(log)) {}

void Session::SetEndpointerMode(int mode) {
  constexpr std::array<double, 4> kScales = {1, 0.75, 1.5, 4};
  const Settings usual;
  settings_.longest_wait_seconds = usual.longest_wait_seconds;
  settings_.max_utterance_seconds = usual.max_utterance_seconds;
  settings_.endpoint_seconds =
      usual.endpoint_seconds *
      kScales[static_cast<size_t>(mode) < kScales.size() ? mode : 0];
}

void Session::SetGrammar(const std::string& json) {
  const nlohmann::json list = nlohmann::json::parse(json, nullptr, false);
  if (!list.is_array() ||
      !std::all_of(list.begin(), list.end(),
                   [](const auto& item) { return item.is_string(); }))
    throw std::runtime_error(
        R"(the grammar is no JSON list of strings; give one such as ["yes", "no", "[unk]"])");
  EndStream();
  ModelOptions language;
  language.vocabulary.emplace();
  for (const nlohmann::json& phrase : list)
    language.vocabulary->push_back(WithVosksUnknown(phrase.get<std::string>()));
  is_deaf_ = false;
  try {
    model_ = list.empty() ? free_speech_ : free_speech_.With(language);
  } catch (const std::runtime_error& error) {
    // As in Vosk, a list with no word that can be said hears nothing.
    log_(error.what());
    is_deaf_ = true;
  }
  if (recognizer_) recognizer_->SetModel(model_);
}

RecognizerOptions Session::Options() const {
  constexpr int kMostAlternatives = 1000;
  constexpr double kLongestSeconds = 3600;
  RecognizerOptions options;
  options.live = true;
  options.confidence = true;  // Words may be asked for after the audio.
  options.num_alternatives =
      std::clamp(settings_.max_alternatives, 0, kMostAlternatives);
  options.endpoint_seconds =
      Within(settings_.endpoint_seconds, 0.1, kLongestSeconds);
  options.max_utterance_seconds =
      Within(settings_.max_utterance_seconds, 2, kLongestSeconds);
  return options;
}

void Session::RenewRecognizer() {
  const auto key = [](const RecognizerOptions& options) {
    return std::tuple(options.num_alternatives, options.endpoint_seconds,
                      options.max_utterance_seconds);
  };
  if (recognizer_ && (key(Options()) == key(options_) || !is_in_pause_)) return;
  EndStream();
  recognizer_ = Recognizer(model_, Options());
  options_ = Options();
}

void Session::Keep(std::vector<Result> results) {
  for (Result& result : results)
    ended_.push_back({std::move(result), offset_seconds_});
}

void Session::EndStream() {
  if (stream_seconds_ == 0) return;
  const double seconds = std::exchange(stream_seconds_, 0);
  Keep(recognizer_->Finish());
  offset_seconds_ += seconds;
  is_in_pause_ = true;
}

bool Session::Accept(std::vector<float> samples) {
  const size_t num_before = ended_.size();
  RenewRecognizer();
  for (float& sample : samples)
    sample = is_deaf_ || !std::isfinite(sample)
                 ? 0
                 : std::clamp(sample / 32768, -1.0F, 1.0F);
  const double seconds = static_cast<double>(samples.size()) / sample_rate_hz_;
  stream_seconds_ += seconds;
  Keep(recognizer_->Accept(samples.data(), samples.size(), sample_rate_hz_));
  const bool is_quiet = recognizer_->Partial().words.empty();
  quiet_seconds_ = is_quiet ? quiet_seconds_ + seconds : 0;
  // As in Vosk, a long chunk that runs on into more speech ends nothing, so
  // that a result taken after it has all of its words.
  constexpr double kLongChunkSeconds = 1;
  is_at_endpoint_ =
      (ended_.size() > num_before &&
       (is_quiet || seconds <= kLongChunkSeconds)) ||
      (quiet_seconds_ > 0 && quiet_seconds_ >= settings_.longest_wait_seconds);
  is_in_pause_ = is_at_endpoint_ && is_quiet;
  return is_at_endpoint_ || HasWaitedTooLong();
}

bool Session::HasWaitedTooLong() const {
  if (ended_.empty()) return false;
  const Heard& first = ended_.front();
  return offset_seconds_ + stream_seconds_ >
         first.offset_seconds + first.result.start_seconds +
             settings_.max_utterance_seconds;
}

bool Session::AcceptBytes(std::string_view bytes) {
  const std::string all = odd_byte_.append(bytes);
  odd_byte_ = all.substr(all.size() / 2 * 2);
  std::vector<float> samples(all.size() / 2);
  for (size_t i = 0; i < samples.size(); ++i)
    samples[i] =
        static_cast<int16_t>(static_cast<uint8_t>(all[2 * i]) |
                             static_cast<uint8_t>(all[2 * i + 1]) << 8);
  return Accept(std::move(samples));
}

std::string Session::Partial() const {
  std::vector<Heard> parts = ended_;
  if (recognizer_) parts.push_back({recognizer_->Partial(), offset_seconds_});
  return AsVosksJson(PartialMessage(parts, settings_.shows_partial_words));
}

std::string Session::TakeResult() {
  if (!std::exchange(is_at_endpoint_, false)) EndStream();
  quiet_seconds_ = 0;
  const bool shows_alternatives = settings_.max_alternatives > 0;
  const nlohmann::json message = FinalMessage(
      std::exchange(ended_, {}), settings_.shows_words, shows_alternatives);
  return shows_alternatives && settings_.writes_nlsml ? AsNlsml(message)
                                                      : AsVosksJson(message);
}

std::string Session::TakeFinalResult() {
  is_at_endpoint_ = false;
  odd_byte_.clear();
  return TakeResult();
}

void Session::Reset() { TakeFinalResult(); }

}  // namespace lexivox::vosk
