#include "tools/commands/lm.h"

#include <cmath>
#include <unordered_set>

#include "base/unicode.h"
#include "decoder/model/language_model_source.h"
#include "graph/fst/acceptor_export.h"
#include "graph/lm/arpa.h"
#include "graph/lm/compact_format.h"
#include "graph/lm/model_editing.h"
#include "graph/text/written_text.h"
#include "tools/program/console.h"
#include "tools/program/progress_log.h"

namespace lexivox {
namespace {

struct ScoreTotals {
  double cost = 0;
  size_t num_scored = 0;  // Words and sentence ends.
  size_t num_sentences = 0;
  size_t num_unknown = 0;
};

// A word that the model lacks is <unk> if it has that. Otherwise the word is
// skipped, and the next one has no history.
double ScoreSentence(const Acceptor& acceptor, const WordFinder& finder,
                     Span<std::string_view> words, ScoreTotals* totals) {
  double cost = 0;
  AcceptorState state = acceptor.start();
  for (const std::string_view word : words) {
    if (word == kSentenceStart || word == kSentenceEnd) continue;
    WordId id = finder.Find(word);
    if (id == kNoLabel) {  // It may have punctuation around it.
      if (const std::vector<WrittenWord> parts = SplitProse(word);
          parts.size() == 1)
        id = finder.Find(parts[0].word);
    }
    if (id == kNoLabel) {
      ++totals->num_unknown;
      id = finder.Find(kUnknownWord);
    }
    const Acceptor::Match match = acceptor.Find(state, id);
    state = 0;
    if (match.arcs.empty()) continue;
    cost += match.backoff_cost + acceptor.cost(match.arcs.begin);
    state = acceptor.next(match.arcs.begin);
    ++totals->num_scored;
  }
  cost += acceptor.FinalCost(state);
  totals->cost += cost;
  ++totals->num_scored;
  ++totals->num_sentences;
  return cost;
}

// Takes the first word of each line, so a dictionary or a list of counts will
// do.
NgramModel WithVocabulary(const NgramModel& model, const std::string& path) {
  std::unordered_set<std::string> words;
  for (TextReader reader = TextReader::Open(path, PrintWarning);
       reader.NextLine();)
    words.insert(FoldCase(reader.fields()[0]));
  NgramModel restricted = RestrictVocabulary(model, [&](std::string_view word) {
    return words.count(FoldCase(word)) != 0;
  });
  const NgramTable& unigrams = restricted.table(1);
  for (size_t i = 0; i < unigrams.size(); ++i) {
    if (restricted.vocabulary()[unigrams.last_word(i)][0] != '<')
      return restricted;
  }
  Fail("{}: has no word of the language model; write one word on each line",
       InputName(path));
}

NgramModel TrainOnTexts(const LmOptions& options) {
  ProgressLog progress;
  TrainingText text(options.keeps_written_forms);
  for (size_t i = 0; i < options.texts.size(); ++i) {
    const TextReader reader = TextReader::Open(options.texts[i], PrintWarning);
    text.AddProse(reader.text(), reader.name());
    progress.Update("reading", static_cast<double>(i + 1) /
                                   static_cast<double>(options.texts.size()));
  }
  text.LimitVocabulary(options.max_words);
  EstimationOptions estimation = options.estimation;
  estimation.on_progress = [&](double share) {
    progress.Update("counting", share);
  };
  return EstimateNgramModel(text, estimation);
}

std::string FormatOf(const LmOptions& options) {
  if (!options.format.empty()) return options.format;
  if (ExtensionOf(options.output) == ".lxlm") return "compact";
  return ExtensionOf(options.output) == ".fst" ? "fst" : "arpa";
}

void WriteModel(const NgramModel& model, const LmOptions& options) {
  if (FormatOf(options) == "compact")
    return WriteWholeFile(options.output, ToCompactBytes(model));
  if (FormatOf(options) == "fst")
    return WriteAcceptorFst(model.ToAcceptor(), options.backoff,
                            options.output);
  OutputFile output(options.output);
  WriteArpa(model, &output);
  output.Commit();
}

NgramModel ReadModel(const LmOptions& options) {
  return LanguageModelSource(options.language_model).Read(PrintWarning);
}

}  // namespace

std::vector<uint32_t> ParseMinCounts(const std::string& list) {
  std::vector<uint32_t> counts;
  for (const std::string_view item : SplitAt(list, ',')) {
    const double count = ParseNumber(Trim(item)).value_or(0);
    if (count < (counts.empty() ? 1 : counts.back()) || count > INT32_MAX ||
        count != std::floor(count))
      throw UsageError(
          "--min-counts takes whole numbers from 1 that do not fall, such as "
          "2,3");
    counts.push_back(static_cast<uint32_t>(count));
  }
  return counts;
}

int RunLmScore(const LmOptions& options) {
  const WordAcceptor model =
      LanguageModelSource(options.language_model).LoadAcceptor(PrintWarning);
  const WordFinder finder(model.words);
  TextReader reader =
      TextReader::Open(std::string(kStandardStream), PrintWarning);
  OutputFile output(options.output);
  ScoreTotals totals;
  while (reader.NextLine()) {
    output.Write(fmt::format(
        "{:.4f}\t{}\n",
        -ScoreSentence(model.acceptor, finder, reader.fields(), &totals) /
            kLogOf10,
        reader.line()));
  }
  output.Commit();
  if (totals.num_scored > 0) {
    PrintNote(fmt::format(
        "perplexity {:.2f} over {} sentences, with {} unknown words",
        std::exp(totals.cost / static_cast<double>(totals.num_scored)),
        totals.num_sentences, totals.num_unknown));
  }
  return kExitDone;
}

int RunLmConvert(const LmOptions& options) {
  NgramModel model = ReadModel(options);
  if (!options.vocabulary.empty())
    model = WithVocabulary(model, options.vocabulary);
  if (options.prune_threshold > 0)
    model = PruneByEntropy(model, options.prune_threshold);
  WriteModel(model, options);
  return kExitDone;
}

int RunLmTrain(const LmOptions& options) {
  NgramModel model = TrainOnTexts(options);
  if (options.mix_weight)
    model = MixModels(model, ReadModel(options), *options.mix_weight);
  WriteModel(model, options);
  return kExitDone;
}

}  // namespace lexivox
