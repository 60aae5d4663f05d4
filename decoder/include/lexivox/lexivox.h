#ifndef LEXIVOX_LEXIVOX_H_
#define LEXIVOX_LEXIVOX_H_

// Lexivox: streaming speech recognition.
//
// The library never prints, exits or aborts. Bad input throws
// std::runtime_error, whose message names the file, the place and the remedy.
// The path "-" means standard input or output. A Recognizer, ScoreDecoder,
// Aligner or AudioReader that was moved from may only be assigned to or
// destroyed.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace lexivox {

// The release, such as "0.1.0".
std::string Version();

// The labels of a CTC model that the caller runs, for a ScoreDecoder.
struct LabelOptions {
  // A vocab.json, a tokens.txt or a SentencePiece model.
  std::string file;
  // Or, in place of that, the labels in the order of the scores.
  std::vector<std::string> list;
  double frame_seconds = 0.02;
  // The blank's column. By default the label with a blank's name, such as
  // "<pad>" or "<blk>", or else one more column after the last label.
  std::optional<int> blank;
  // In nats, for each word. More gives more words.
  std::optional<float> word_bonus;
};

// An empty path means the installed US English file, or for the dictionary and
// the language model the acoustic model's own if it has one.
struct ModelOptions {
  // A folder of Lexivox, Sphinx, Kaldi or wav2vec2. Or else "neural",
  // "neural-tiny", or the OWNER/NAME of a wav2vec2 that was downloaded.
  std::string acoustic_model;
  std::string dictionary;
  // Their words also become part of a language model.
  std::vector<std::string> added_dictionaries;

  // What may be said: set at most one of these. But a grammar with the rule
  // <ANY>, which stands for free speech, may have a language model for that.
  // A CTC model has the default language model only if its letters are those of
  // English, and with the language model "none" it has none.
  std::string language_model;  // ARPA, compact, or a Sphinx trie.
  std::string grammar;         // JSGF, or an OpenFst acceptor.
  std::string phrases;         // One sentence a line.
  std::string graph;           // From `lexivox graph build`.

  // Hears of problems that do not stop the work. The Model or Aligner keeps it,
  // and calls it on the thread of any later With...() or Finish().
  std::function<void(const std::string& message)> on_warning;

  // In place of what may be said: words or phrases to spot in any speech, one
  // a line. Each time that one is said gives a result, with its confidence.
  std::string keywords;
  // Or, in place of the files `phrases` and `keywords`, their lines.
  std::optional<std::vector<std::string>> phrase_list;
  std::optional<std::vector<std::string>> keyword_list;
  // Or any sequence of these phrases' words, with the phrases the likeliest.
  // The phrase "<unk>" lets other speech in, as that word for each of its
  // sounds. So does "[unk]" in any phrase, which as in Vosk then stands once
  // for each stretch of it.
  std::optional<std::vector<std::string>> vocabulary;

  // Called now and then in the compiling of a language model, in a
  // ScoreDecoder, in the making of over 1,000 alternatives and in
  // Aligner::Finish(), on their thread. What it throws ends that call.
  std::function<void()> check_interrupt;

  // For a neural model: a folder with its encoder's model.safetensors. If
  // empty, the copy from `lexivox model get` or in the Hugging Face hub's
  // cache. The library never downloads.
  std::string encoder;

  // In place of the file `grammar`, its text. As programs make such text from
  // people's names, a word with no pronunciation is left out with a warning.
  std::optional<std::string> grammar_text;

  // In place of an acoustic model. The Model then takes scores, not audio.
  std::optional<LabelOptions> labels;
};

// Everything that recognition needs but a stream's own state. A Model never
// changes: copies are cheap and any number of threads may share one.
class Model {
 public:
  // Compiles the model at first use, and maps it from the cache afterwards.
  explicit Model(const ModelOptions& options = {});

  Model(const Model& other) = default;
  Model& operator=(const Model& other) = default;

  // The same acoustic model with something else to be said. The files of the
  // model and its dictionaries are not read again.
  Model WithLanguageModel(const std::string& path) const;
  Model WithGrammar(const std::string& path) const;
  Model WithPhrases(const std::vector<std::string>& phrases) const;
  Model WithKeywords(const std::vector<std::string>& keywords) const;
  // Heeds only the options for what may be said.
  Model With(const ModelOptions& language) const;

  // Whether the word can be said without a guess at its pronunciation.
  bool HasWord(const std::string& word) const;

  // The rate that the model was trained on. Other rates are resampled.
  // With labels, it is 0.
  int sample_rate_hz() const;

 private:
  friend class ModelAccess;
  struct Data;

  Model(const std::shared_ptr<const class ModelSources>& sources,
        const ModelOptions& language);

  std::shared_ptr<const Data> data_;
};

enum class Preset { kFast, kDefault, kAccurate };

struct RecognizerOptions {
  Preset preset = Preset::kDefault;
  // These override the preset. The beam is in unscaled acoustic nats.
  std::optional<float> beam;
  std::optional<int> max_active;
  std::optional<float> lm_weight;

  // Adapts to the speaker at the end of each utterance.
  bool adapt = true;
  // With a grammar or phrases, gives no final result for other speech. Partial
  // results may still show words.
  bool reject = true;

  // Decodes audio as soon as it arrives. Otherwise the recognizer stays five
  // seconds behind, or a minute with kAccurate, which is a little faster and
  // more accurate.
  bool live = false;
  // The silence after a word that ends an utterance.
  std::optional<double> endpoint_seconds;
  // A longer utterance is cut between two words. A grammar's sentences must
  // fit.
  double max_utterance_seconds = 30;

  // These three fill in parts of final results, for the price of a lattice.
  bool confidence = false;
  int num_alternatives = 0;  // At most 100,000.
  bool lattice = false;
  // Overrides the preset. In unscaled acoustic nats.
  std::optional<float> lattice_beam;

  // Gives each word of a final result its part of speech.
  bool tags = false;
  std::string tagger;  // A file; if empty, the installed English tagger.

  // With a grammar, phrases or keywords, rejects a result in which a word has
  // a lower confidence. The default is the acoustic model's.
  std::optional<double> min_confidence;

  // Names and terms that may be said, known or not, each as it should be
  // written. "Nguyen = win" says how one sounds. Under a grammar, phrases,
  // keywords or a vocabulary they play no part. At most 10,000.
  std::vector<std::string> hotwords;
  // Gives the text and words of final results capitals, punctuation and
  // numerals. Unless `live`, a result then waits for the next one.
  bool readable = false;

  // With a grammar or phrases, transcribes what they reject, and marks it. The
  // language model is that of the Model from which theirs came, or the default.
  bool fallback = false;
  // Hears why speech gave no result under a grammar, phrases or keywords, in
  // words for a log. It is called within Accept() and Finish().
  std::function<void(const std::string& reason)> on_rejection;
};

// Times are seconds from the start of the stream.
struct Phone {
  std::string name;
  double start_seconds = 0;
  double end_seconds = 0;
};

struct Word {
  std::string text;
  double start_seconds = 0;
  double end_seconds = 0;
  std::optional<double> confidence;  // The chance that the word is right.
  std::string tag;
  std::vector<Phone> phones;  // From an Aligner.
};

// The words under a tag of a JSGF grammar.
struct Slot {
  std::string name;
  std::string value;  // The words, or what follows = in the tag.
  double start_seconds = 0;
  double end_seconds = 0;
};

struct Alternative {
  std::string text;
  double cost = 0;          // Lower is better. Comparable within one result.
  std::vector<Word> words;  // With their times alone.
};

// The competing word sequences of an utterance, for WriteLattice().
class Lattice;

enum class Match {
  kSpoken,
  kNotSpoken,  // From an Aligner: words of the text, which take no time.
  kNotInText,  // From an Aligner: other speech, which has no words.
};

// One utterance.
struct Result {
  bool is_final = true;
  Match match = Match::kSpoken;
  double start_seconds = 0;
  double end_seconds = 0;
  std::string text;
  std::vector<Word> words;
  std::vector<Alternative> alternatives;  // Distinct, with the best first.
  std::shared_ptr<const Lattice> lattice;
  std::vector<Slot> slots;   // Of a final result, in the order of their starts.
  bool is_fallback = false;  // See RecognizerOptions::fallback.
};

// Writes English words, such as those of a result, as
// RecognizerOptions::readable does, but with no pauses to go by.
std::string Punctuate(const std::string& text);

enum class LatticeFormat { kFst, kSlf, kKaldi };

// Writes the lattices of one stream's results, end to end, as one file.
void WriteLattice(const std::vector<Result>& results, const std::string& id,
                  LatticeFormat format, const std::string& path);

// Recognizes one stream after another. Use it from one thread at a time.
class Recognizer {
 public:
  explicit Recognizer(const Model& model,
                      const RecognizerOptions& options = {});
  Recognizer(Recognizer&& other) noexcept;
  Recognizer& operator=(Recognizer&& other) noexcept;
  ~Recognizer();

  // Takes mono samples on the scale [-1, 1], in chunks of any size, and returns
  // the utterances that they complete. One stream has one sample rate. If this
  // or Finish() throws, the next samples start a new stream.
  std::vector<Result> Accept(const float* samples, size_t num_samples,
                             int sample_rate_hz);
  // The best guess at the utterance in progress, which may yet change.
  Result Partial() const;
  // Ends the stream and returns its last utterances. The next samples start a
  // new stream, at time 0, by the same speaker.
  std::vector<Result> Finish();

  // Takes over from the next utterance on. `model` must be the recognizer's own
  // or come from it, as through WithGrammar().
  void SetModel(const Model& model);
  // Replaces those of the options, from the next utterance on. If it throws,
  // the old ones stay.
  void SetHotwords(const std::vector<std::string>& hotwords);

  // Drops any unfinished stream, and what was learned about the speaker.
  void Reset();
  // Stores what was learned about the speaker, in a file that appears whole.
  void SaveProfile(const std::string& path) const;
  // Like Reset(), but goes on from a stored speaker. If the options named no
  // acoustic model, a profile for Debian's selects that one until Reset().
  void LoadProfile(const std::string& path);

 private:
  friend class RecognizerAccess;
  struct Impl;

  std::unique_ptr<Impl> impl_;
};

// A view of a CTC model's logits or log probabilities: a row for each frame,
// end to end, with a column for each label.
class Scores {
 public:
  Scores(const float* data, size_t num_frames, size_t num_labels)
      : Scores(data, sizeof(*data), num_frames, num_labels) {}
  Scores(const double* data, size_t num_frames, size_t num_labels)
      : Scores(data, sizeof(*data), num_frames, num_labels) {}
  // Takes the bits of IEEE half-precision numbers.
  static Scores OfHalves(const uint16_t* data, size_t num_frames,
                         size_t num_labels) {
    return {data, sizeof(*data), num_frames, num_labels};
  }

 private:
  friend class ScoresAccess;

  Scores(const void* data, size_t bytes_of_number, size_t num_frames,
         size_t num_labels)
      : data_(data),
        bytes_of_number_(bytes_of_number),
        num_frames_(num_frames),
        num_labels_(num_labels) {}

  const void* data_;
  size_t bytes_of_number_;
  size_t num_frames_;
  size_t num_labels_;
};

// Does for scores what a Recognizer does for audio. The Model must have labels.
// Use it from one thread at a time. Scores that are refused change nothing.
class ScoreDecoder {
 public:
  explicit ScoreDecoder(const Model& model,
                        const RecognizerOptions& options = {});
  ScoreDecoder(ScoreDecoder&& other) noexcept;
  ScoreDecoder& operator=(ScoreDecoder&& other) noexcept;
  ~ScoreDecoder();

  // A whole recording as one utterance, whatever its pauses. It has no words if
  // nothing was said or accepted. One of over an hour has no alternatives and
  // no lattice. An unfinished stream is left as it is.
  Result Decode(const Scores& scores);

  // These are those of a Recognizer, for scores as they arrive.
  std::vector<Result> Accept(const Scores& scores);
  Result Partial() const;
  std::vector<Result> Finish();
  void SetModel(const Model& model);
  void SetHotwords(const std::vector<std::string>& hotwords);
  void Reset();

 private:
  struct Impl;

  std::unique_ptr<Impl> impl_;
};

// Finds the times of the words and phones of a known text in one stream.
class Aligner {
 public:
  // `text` is as people write it, or SubRip, WebVTT or a TextGrid, whose
  // times play no part. Messages call it `text_name`. The options for what may
  // be said play no part.
  Aligner(const ModelOptions& options, const std::string& text,
          const std::string& text_name = "the text");
  Aligner(Aligner&& other) noexcept;
  Aligner& operator=(Aligner&& other) noexcept;
  ~Aligner();

  void Accept(const float* samples, size_t num_samples, int sample_rate_hz);
  // In place of that, if the options have labels.
  void Accept(const Scores& scores);
  // The last call. Gives every word of the text in order, as it is written
  // there but for markup. Throws if the text is that of some other audio.
  std::vector<Result> Finish();

 private:
  struct Impl;

  std::unique_ptr<Impl> impl_;
};

struct AudioOptions {
  // The rate of a file of headerless 16-bit PCM. A name in .raw or .pcm stands
  // for 16 kHz.
  std::optional<int> pcm_rate_hz;
  std::optional<int> track;  // Of a video, from 1.
  // Hears of damage that does not stop the reading.
  std::function<void(const std::string& message)> on_warning;
};

// Reads a recording in any format that `lexivox transcribe` does.
class AudioReader {
 public:
  explicit AudioReader(const std::string& path,
                       const AudioOptions& options = {});
  AudioReader(AudioReader&& other) noexcept;
  AudioReader& operator=(AudioReader&& other) noexcept;
  ~AudioReader();

  int sample_rate_hz() const;
  // Replaces `samples` with the next ones, mixed down to one channel, or
  // returns false at the end.
  bool Read(std::vector<float>* samples);

 private:
  struct Impl;

  std::unique_ptr<Impl> impl_;
};

}  // namespace lexivox
#pragma GCC visibility pop

#endif  // LEXIVOX_LEXIVOX_H_
