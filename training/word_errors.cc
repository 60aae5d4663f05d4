#include "training/word_errors.h"

#include <algorithm>
#include <numeric>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "decoder/stream/two_pass_decoder.h"
#include "training/speech/clip_audio.h"

namespace lexivox {
namespace {

size_t EditDistance(const std::vector<std::string>& said,
                    const std::vector<std::string>& heard) {
  std::vector<size_t> row(heard.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const std::string& word : said) {
    size_t diagonal = row[0]++;
    for (size_t i = 0; i < heard.size(); ++i)
      diagonal = std::exchange(
          row[i + 1], std::min({row[i] + 1, row[i + 1] + 1,
                                diagonal + (word == heard[i] ? 0 : 1)}));
  }
  return row.back();
}

}  // namespace

std::string WordErrors::ToText() const {
  return fmt::format(
      "{:.1f}% ({} of {})",
      100.0 * static_cast<double>(num_errors) / static_cast<double>(num_words),
      num_errors, num_words);
}

WordErrors MeasureWordErrors(const std::shared_ptr<const CompiledModel>& model,
                             const std::vector<Clip>& clips,
                             const TrainingLexicon& lexicon,
                             const Workers& workers) {
  std::vector<size_t> indices(clips.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::atomic<size_t> num_errors{0};
  std::atomic<size_t> num_words{0};
  ForEachClipAudio(clips, indices, kOwnRate, "testing", workers,
                   [&](size_t clip, const ClipAudio& audio) {
                     std::vector<std::string> said;
                     for (const WordId word : clips[clip].words)
                       said.push_back(FoldCase(lexicon.words()[word]));
                     std::vector<std::string> heard;
                     TwoPassDecoder decoder(
                         model, ResolveSettings({}, model->acoustic()),
                         [&](const Utterance& utterance) {
                           const Lexicon& words = model->lexicon();
                           for (const Segment& word : utterance.words)
                             heard.push_back(FoldCase(
                                 words.words[words.word_of[word.label]]));
                         });
                     decoder.Accept(audio.samples, audio.source_rate_hz);
                     decoder.Finish();
                     num_errors += EditDistance(said, heard);
                     num_words += said.size();
                   });
  return {num_errors, num_words};
}

std::string CompareModels(const std::shared_ptr<const ModelSources>& before,
                          const std::shared_ptr<const ModelSources>& after,
                          const GraphParts& graph, const CheckedCorpus& corpus,
                          const TrainingLexicon& lexicon,
                          const Workers& workers) {
  const bool has_held_back = !corpus.held_back.empty();
  const std::vector<Clip> clips = has_held_back
                                      ? corpus.held_back
                                      : std::vector<Clip>{corpus.clips.front()};
  const auto errors_of =
      [&](const std::shared_ptr<const ModelSources>& sources) {
        return MeasureWordErrors(
                   std::make_shared<const CompiledModel>(sources, graph), clips,
                   lexicon, workers)
            .ToText();
      };
  return fmt::format(
      "word errors on {}: {} before, {} after",
      has_held_back
          ? Counted(clips.size(), "held-back recording")
          : "a recording that it was adapted to, as none were held back",
      errors_of(before), errors_of(after));
}

GraphParts CompileLanguageModel(const ModelSources& sources,
                                const NgramModel& model) {
  return sources.CompileGraph(
      sources.Pronounce(model.ToAcceptor(), "the transcripts", IgnoreWarning),
      sources.acoustic().calibration.insertion_costs);
}

}  // namespace lexivox
