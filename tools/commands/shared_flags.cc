#include "tools/commands/shared_flags.h"

#include <cmath>

#include "acoustic/ctc/label_set.h"
#include "decoder/stream/decoder_settings.h"

namespace lexivox {
namespace {

void AddSearchFlags(const Flags& flags, RecognizerOptions* options) {
  flags.AddEnum<Preset>("--preset", &options->preset,
                        {"fast", "default", "accurate"},
                        "Speed against accuracy");
  flags.AddNumber("--beam", &options->beam, 1.0F, HUGE_VALF, "NATS",
                  "Search beam");
  flags.AddNumber("--max-active", &options->max_active, 1, INT32_MAX, "N",
                  "Most tokens in a frame");
  flags.AddNumber("--lm-weight", &options->lm_weight, 0.0F, 1000.0F, "W",
                  "Weight of the language model");
  flags.AddNumber("--endpoint", &options->endpoint_seconds, 0.1, 3600.0,
                  "SECONDS", "Silence that ends an utterance");
  flags.AddNumber("--max-utterance", &options->max_utterance_seconds, 2.0,
                  3600.0, "SECONDS", "Longest utterance (default: 30)");
}

void AddLatticeFlags(const Flags& flags, DecodeOptions* options) {
  flags.AddNumber("--nbest", &options->recognizer.num_alternatives, 1,
                  kMaxAlternatives, "N", "Alternatives, in jsonl");
  flags.AddSwitch("--tags", &options->recognizer.tags,
                  "Parts of speech, in jsonl");
  AddTaggerFlag(flags, &options->recognizer.tagger);
  flags.AddText("--lattices", &options->lattices, "DIR",
                "Write a lattice for each recording");
  AddLatticeFormatFlag(flags, &options->lattice_format, "Default: fst");
  flags.AddNumber("--lattice-beam", &options->recognizer.lattice_beam, 1.0F,
                  1000.0F, "NATS", "How far from the best a lattice reaches");
}

}  // namespace

void AddLmFlag(const Flags& flags, std::string* path) {
  flags.AddText(
      "--lm", path, "FILE",
      "ARPA, compact or Sphinx trie language model (default: US English)");
}

void AddOutputFlag(const Flags& flags, std::string* path,
                   const std::string& help) {
  flags.AddText("-o,--output", path, "PATH", help);
}

void AddModelFlags(const Flags& flags, ModelOptions* options) {
  flags.AddText("--model", &options->acoustic_model, "DIR",
                "neural, neural-tiny, the OWNER/NAME of a wav2vec2, or a "
                "Lexivox, Sphinx, Kaldi or wav2vec2 folder (default: the "
                "US English GMM)");
  flags.AddText(
      "--encoder", &options->encoder, "DIR",
      "A neural model's encoder (default: from the Hugging Face hub)");
  flags.AddText("--dict", &options->dictionary, "FILE",
                "Pronouncing dictionary (default: the model's, or US English)");
  flags.AddTexts("--add-dict", &options->added_dictionaries, "FILE",
                 "More words and pronunciations; may be repeated");
}

void AddLanguageFlags(const Flags& flags, ModelOptions* options) {
  AddLmFlag(flags, &options->language_model);
  flags.AddText("--grammar", &options->grammar, "FILE",
                "JSGF grammar or OpenFst acceptor");
  flags
      .AddText("--phrases", &options->phrases, "FILE",
               "The sentences to accept, one a line")
      .Excludes({"--grammar"});
}

void AddAudioFlags(const Flags& flags, DecodeOptions* options) {
  std::vector<std::string> formats;
  for (const OutputFormat& format : OutputFormats())
    formats.push_back(format.name);
  flags.AddChoice(
      "--format",
      [options](const std::string& name) { options->format = name; }, formats,
      "Output format (default: by the output's extension, or " +
          options->default_format + ")");
  flags.AddNumber("--rate", &options->pcm_rate_hz, 1000, 768000, "HZ",
                  "Rate of headerless 16-bit PCM (default: 16000)");
  flags.AddNumber("--channels", &options->pcm_channels, 1, kMaxChannels, "N",
                  "Channels of headerless PCM (default: 1)");
}

void AddTrackFlag(const Flags& flags, DecodeOptions* options) {
  flags.AddNumber(
      "--track", &options->track, 1, INT32_MAX, "N",
      "Sound track of a video, from 1 (default: the one marked so)");
}

void AddLabelFlags(const Flags& flags, DecodeOptions* options) {
  LabelOptions* labels = &options->labels;
  flags
      .AddText("--labels", &labels->file, "FILE",
               "The inputs are a CTC model's scores in .npy files, over the "
               "labels of this vocab.json, tokens.txt or SentencePiece model")
      .Excludes({"--model", "--encoder", "--rate", "--channels", "--track"});
  flags
      .AddNumber("--frame-seconds", &labels->frame_seconds, 0.001, 1.0,
                 "SECONDS", "How long a frame of those lasts (default: 0.02)")
      .Needs("--labels");
  flags
      .AddNumber(
          "--blank", &labels->blank, -int{kMaxLabels}, int{kMaxLabels}, "N",
          "The blank's column, from 0 (default: by its name, or the last)")
      .Needs("--labels");
  flags
      .AddNumber("--word-bonus", &labels->word_bonus, -100.0F, 100.0F, "NATS",
                 "Favours more words in such scores")
      .Needs("--labels");
}

void AddBackoffFlag(const Flags& flags, BackoffEncoding* encoding) {
  flags.AddEnum<BackoffEncoding>(
      "--backoff", encoding, {"exact", "failure", "epsilon"},
      "How the FST backs off (default: exact, in <T,T>)");
}

void AddTaggerFlag(const Flags& flags, std::string* path) {
  flags.AddText("--tagger", path, "FILE",
                "A trained tagger (default: the installed English one)");
}

void AddDecodeFlags(const Flags& flags, DecodeOptions* options) {
  AddModelFlags(flags, &options->model);
  AddLanguageFlags(flags, &options->model);
  flags
      .AddText("--graph", &options->model.graph, "FILE",
               "Search this static graph")
      .Excludes({"--lm", "--grammar", "--phrases", "--dict", "--add-dict"});
  flags
      .AddText("--keywords", &options->model.keywords, "FILE",
               "Spot these words or phrases, one a line, in any speech")
      .Excludes({"--lm", "--grammar", "--phrases", "--graph"});
  flags
      .AddText("--hotwords", &options->hotwords, "FILE",
               "Names and terms to expect, one a line, as they are written")
      .Excludes({"--grammar", "--phrases", "--keywords", "--graph"});
  flags.AddSwitch("--readable", &options->recognizer.readable,
                  "Write capitals, punctuation and numerals");
  flags.AddOffSwitch("--no-reject", &options->recognizer.reject,
                     "Force speech to match the grammar or phrases");
  flags
      .AddNumber("--min-confidence", &options->recognizer.min_confidence, 0.0,
                 1.0, "P",
                 "Reject a command or keyword with a word less sure than this "
                 "(default: the model's)")
      .Excludes({"--no-reject"});
  flags
      .AddSwitch("--fallback", &options->recognizer.fallback,
                 "Transcribe what the grammar or phrases reject, and mark it")
      .Excludes({"--no-reject", "--keywords"});
  AddSearchFlags(flags, &options->recognizer);
  flags.AddOffSwitch("--no-adapt", &options->recognizer.adapt,
                     "Do not adapt to the speaker");
  flags.AddText("--profile", &options->profile, "FILE",
                "Start from this speaker profile, if it exists, and update it");
  AddAudioFlags(flags, options);
  AddLatticeFlags(flags, options);
  flags.Find("--keywords").Excludes({"--nbest", "--lattices"});
}

}  // namespace lexivox
