#include "tools/batch/decode_options.h"

#include <atomic>
#include <set>

#include "acoustic/gmm/speaker_profile.h"
#include "base/file.h"
#include "base/output_file.h"
#include "base/unicode.h"
#include "decoder/model/compiled_model.h"
#include "graph/grammars/phrase_lines.h"
#include "tools/hub/models.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

// Beside sentences, --lm is for the speech outside them or in their <ANY>.
void CheckLanguageFlags(const DecodeOptions& options) {
  const ModelOptions& model = options.model;
  const bool has_lm =
      !model.language_model.empty() && model.language_model != "none";
  if (options.recognizer.fallback) {
    if (!NamesGrammar(model) && model.graph.empty())
      throw UsageError("--fallback needs --grammar or --phrases");
  } else if (has_lm && !model.phrases.empty()) {
    throw UsageError("--lm excludes --phrases, but for --fallback");
  }
  if (has_lm && !NamesGrammar(model) && options.recognizer.min_confidence)
    throw UsageError("--lm excludes --min-confidence");
}

}  // namespace

const OutputFormat& OutputFormatOf(const DecodeOptions& options) {
  // No program that opens these could read what we write.
  static const std::set<std::string> kForeignKinds = {
      ".ass", ".cha", ".dfxp", ".docx", ".eaf",  ".exb", ".flextext", ".lrc",
      ".odt", ".pdf", ".rtf",  ".sbv",  ".scc",  ".smi", ".ssa",      ".stl",
      ".sub", ".trs", ".ttml", ".xls",  ".xlsx", ".xml"};
  const std::string extension =
      IsFolder(options.output) ? "" : ExtensionOf(options.output);
  if (kForeignKinds.count(extension) != 0)
    throw UsageError(fmt::format(
        "{}: Lexivox cannot write {} files; give -o a name in .TextGrid, which "
        "ELAN imports, or in .srt, .vtt, .ctm, .jsonl or .txt",
        options.output, extension));
  if (!options.format.empty()) return FindOutputFormat(options.format);
  for (const OutputFormat& format : OutputFormats()) {
    if (format.extension != "txt" &&
        extension == "." + FoldCase(format.extension))
      return format;
  }
  return FindOutputFormat(options.default_format);
}

RecognizerOptions RecognizerOptionsFor(const DecodeOptions& options) {
  const std::string& format = OutputFormatOf(options).name;
  RecognizerOptions recognizer = options.recognizer;
  recognizer.tags |= !recognizer.tagger.empty();
  if ((recognizer.tags || recognizer.num_alternatives > 0) && format != "jsonl")
    throw UsageError("--nbest and --tags need --format jsonl");
  recognizer.confidence = format == "jsonl" || format == "ctm";
  recognizer.lattice = !options.lattices.empty();
  return recognizer;
}

ModelOptions ModelOptionsFor(const DecodeOptions& options) {
  ModelOptions model = options.model;
  model.on_warning = PrintWarning;
  if (!options.labels.file.empty()) model.labels = options.labels;
  return model;
}

Model LoadModel(const DecodeOptions& options) {
  ModelOptions model_options = ModelOptionsFor(options);
  CheckLanguageFlags(options);
  auto sources = OpenSources(model_options);
  // Now, and not once the recordings are decoded.
  if (!options.profile.empty() && !sources->acoustic().can_adapt())
    throw UsageError("--profile needs a GMM, as no other model adapts");
  // The recognizer would change models too, but only after both were compiled.
  if (IsRegularFile(options.profile)) {
    if (auto former = sources->FormerDefaultFor(ProfileFingerprint(
            ReadWholeFile(options.profile), options.profile)))
      sources = std::move(former);
  }
  // The sources keep it, for free speech.
  if (options.recognizer.fallback) model_options.language_model.clear();
  return ModelAccess::Of(sources, model_options);
}

std::vector<std::string> LoadHotwords(const DecodeOptions& options,
                                      const Model& model) {
  if (options.hotwords.empty()) return {};
  std::vector<std::string> lines =
      ReadEveryLine(options.hotwords, PrintWarning);
  ReadHotwords(lines, InputName(options.hotwords),
               *ModelAccess::Compiled(model)->sources);
  return lines;
}

std::unique_ptr<AudioSource> OpenRecording(const std::string& path,
                                           const DecodeOptions& options,
                                           const WarningHandler& warn) {
  if (ExtensionOf(path) == ".npy")
    Fail("{}: is no audio; if it holds a CTC model's scores, give --labels",
         path);
  AudioFileOptions audio{std::nullopt, options.track};
  if (options.pcm_rate_hz || options.pcm_channels)
    audio.pcm = options.pcm_format();
  return OpenAudioFile(path, warn, audio);
}

const AcousticModel& AcousticModelOf(const Model& model) {
  return ModelAccess::Compiled(model)->acoustic();
}

bool HasSlots(const Model& model) {
  return ModelAccess::Compiled(model)->slots != nullptr;
}

void WarnOfLowRate(const std::string& name, int sample_rate_hz,
                   const AcousticModel& model) {
  static std::atomic<bool> has_warned{false};
  const float needed_hz = model.least_source_rate_hz();
  if (static_cast<float>(sample_rate_hz) >= needed_hz ||
      has_warned.exchange(true))
    return;
  PrintWarning(
      fmt::format("{}: is {} Hz audio and the model is for {} Hz, so accuracy "
                  "will be lower; a model for that rate does better",
                  name, sample_rate_hz, model.topology.clock.sample_rate_hz));
}

}  // namespace lexivox
