#ifndef LEXIVOX_LEXIVOX_H_
#define LEXIVOX_LEXIVOX_H_

// Lexivox: streaming speech recognition.
//
// The library never prints, exits or aborts. Bad input throws
// std::runtime_error, whose message names the file, the place and the remedy.

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace lexivox {

// The release, such as "0.1.0".
std::string Version();

// An empty path means the installed US English file.
struct ModelOptions {
  std::string acoustic_model;  // A folder.
  std::string dictionary;
  std::string language_model;  // ARPA, plain or gzip, or a Sphinx trie.

  // Hears of problems that do not stop the loading.
  std::function<void(const std::string& message)> on_warning;
};

// Everything that recognition needs but a stream's own state. A Model never
// changes: copies are cheap and any number of threads may share one.
class Model {
 public:
  // Compiles the model at first use, and maps it from the cache afterwards.
  explicit Model(const ModelOptions& options = {});

  // The rate that the model was trained on. Other rates are resampled.
  int sample_rate_hz() const;

 private:
  friend class ModelAccess;
  struct Data;

  std::shared_ptr<const Data> data_;
};

enum class Preset { kFast, kDefault, kAccurate };

struct RecognizerOptions {
  Preset preset = Preset::kDefault;
  // These override the preset. The beam is in unscaled acoustic nats.
  std::optional<float> beam;
  std::optional<int> max_active;
  std::optional<float> lm_weight;

  // Decodes audio as soon as it arrives. Otherwise the recognizer stays some
  // seconds behind, which is a little faster and more accurate.
  bool live = false;
  // The silence after a word that ends an utterance.
  std::optional<double> endpoint_seconds;
  // A longer utterance is cut between two words.
  double max_utterance_seconds = 30;
};

// Times are seconds from the start of the stream.
struct Word {
  std::string text;
  double start_seconds = 0;
  double end_seconds = 0;
};

// One utterance.
struct Result {
  bool is_final = true;
  double start_seconds = 0;
  double end_seconds = 0;
  std::string text;
  std::vector<Word> words;
};

// Recognizes one stream after another. Use it from one thread at a time.
class Recognizer {
 public:
  explicit Recognizer(const Model& model,
                      const RecognizerOptions& options = {});
  Recognizer(Recognizer&& other) noexcept;
  Recognizer& operator=(Recognizer&& other) noexcept;
  ~Recognizer();

  // Takes mono samples on the scale [-1, 1], in chunks of any size, and returns
  // the utterances that they complete. One stream has one sample rate.
  std::vector<Result> Accept(const float* samples, size_t num_samples,
                             int sample_rate_hz);
  // The best guess at the utterance in progress, which may yet change.
  Result Partial() const;
  // Ends the stream and returns its last utterances. The next samples start a
  // new stream, at time 0, by the same speaker.
  std::vector<Result> Finish();

  // Drops any unfinished stream, and what was learned about the speaker.
  void Reset();

 private:
  class Impl;

  std::unique_ptr<Impl> impl_;
};

}  // namespace lexivox

#endif  // LEXIVOX_LEXIVOX_H_
