#ifndef LEXIVOX_TOOLS_VOSK_SESSION_H_
#define LEXIVOX_TOOLS_VOSK_SESSION_H_

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lexivox/lexivox.h"
#include "tools/vosk/messages.h"

namespace lexivox::vosk {

using Logger = std::function<void(const std::string& message)>;

// What a program for Vosk names as its model, as ModelOptions::acoustic_model.
// One of Vosk's own cannot be run, but the default stands in for an English
// one.
std::string AcousticModelFor(const std::string& path, const Logger& log);

// A Recognizer that behaves as Vosk's does. Times go on from one utterance to
// the next, and any result that is not collected joins the following one.
class Session {
 public:
  struct Settings {
    bool shows_words = false;
    bool shows_partial_words = false;
    bool writes_nlsml = false;
    int max_alternatives = 0;
    double longest_wait_seconds = 5;  // For a first word.
    double endpoint_seconds = 0.5;
    double max_utterance_seconds = 30;
  };

  Session(const Model& model, double sample_rate_hz, Logger log);

  // A change that needs another search takes hold between utterances.
  Settings& settings() { return settings_; }
  // 0 to 3 are the default, a short, a long and a very long pause.
  void SetEndpointerMode(int mode);
  // A JSON list of phrases, or an empty one for free speech.
  void SetGrammar(const std::string& json);

  // These return whether an utterance has ended. The samples are on the scale
  // of 16 bits, and the bytes are such samples.
  bool Accept(std::vector<float> samples);
  bool AcceptBytes(std::string_view bytes);

  std::string Partial() const;
  // What has ended, or if nothing has, all that was heard.
  std::string TakeResult();
  std::string TakeFinalResult();
  // Drops what was heard.
  void Reset();

 private:
  RecognizerOptions Options() const;
  void RenewRecognizer();
  void Keep(std::vector<Result> results);
  void EndStream();
  bool HasWaitedTooLong() const;

  Model free_speech_;
  Model model_;
  int sample_rate_hz_;
  Logger log_;
  Settings settings_;
  bool is_deaf_ = false;
  std::optional<Recognizer> recognizer_;
  RecognizerOptions options_;  // Of that.
  std::vector<Heard> ended_;
  bool is_at_endpoint_ = false;
  // An empty partial result does not show this, as it lags the speech.
  bool is_in_pause_ = true;
  double offset_seconds_ = 0;  // Of the recognizer's stream.
  double stream_seconds_ = 0;
  double quiet_seconds_ = 0;
  std::string odd_byte_;
};

}  // namespace lexivox::vosk

#endif  // LEXIVOX_TOOLS_VOSK_SESSION_H_
