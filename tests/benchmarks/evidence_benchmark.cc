// Usage: evidence_benchmark CASES. Each line has, between tabs, a recording,
// the word "phrase", "grammar", "keywords" or "lm", and that sentence or file.
// This decodes each without rejection. For each utterance and word it prints
// the line's index, "<speech>" or the word, the confidence, and the evidence.

#include <fmt/format.h>

#include "base/text_reader.h"
#include "decoder/stream/two_pass_decoder.h"
#include "tests/benchmarks/chosen_model.h"
#include "tools/batch/recording_opener.h"

namespace lexivox {
namespace {

template <class Measures>
std::string TextOf(const Measures& measures) {
  std::vector<float> values;
  for (const auto measure : Measures::All())
    values.push_back(measures.*measure);
  return fmt::to_string(fmt::join(values, " "));
}

void PrintEvidence(size_t index, const Utterance& utterance) {
  fmt::print("{} <speech> 1 {}\n", index, TextOf(utterance.speech_measures));
  for (size_t i = 0; i < utterance.word_measures.size(); ++i)
    fmt::print("{} {} {} {}\n", index, utterance.TextOf(utterance.words[i]),
               utterance.confidences[i], TextOf(utterance.word_measures[i]));
}

std::shared_ptr<const CompiledModel> Compile(
    const std::shared_ptr<const ModelSources>& sources, std::string_view kind,
    const std::string& named) {
  ModelOptions options;
  if (kind == "phrase") {
    options.phrase_list = std::vector{named};
  } else {
    (kind == "lm"        ? options.language_model
     : kind == "grammar" ? options.grammar
                         : options.keywords) = named;
  }
  return std::make_shared<CompiledModel>(sources, options);
}

void Run(const std::string& cases) {
  const auto sources = std::make_shared<const ModelSources>(ChosenModel());
  DecoderSettings settings = ResolveSettings({}, sources->acoustic());
  settings.strictness.min_confidence = 0;
  settings.strictness.drops_noise = false;
  std::shared_ptr<const CompiledModel> model;
  const DecodeOptions flags;
  RecordingOpener opener(flags, sources->acoustic(), IgnoreWarning);
  std::string language;
  size_t index = 0;
  for (TextReader reader = TextReader::Open(cases); reader.NextLine();
       ++index) {
    const std::vector<std::string_view> cells = SplitAt(reader.line(), '\t');
    const std::string named(cells.size() > 2 ? cells[2] : "");
    if (!model || named != language)
      model = Compile(sources, cells.at(1), named);
    language = named;
    TwoPassDecoder decoder(model, settings, [&](const Utterance& utterance) {
      PrintEvidence(index, utterance);
    });
    AudioSource* source = opener.Open({"", std::string(cells[0]), "", ""});
    for (std::vector<float> samples; source->Read(&samples);)
      decoder.Accept(samples, source->sample_rate_hz());
    decoder.Finish();
  }
}

}  // namespace
}  // namespace lexivox

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  lexivox::Run(argv[1]);
}
