#include <cmath>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "base/unicode.h"
#include "decoder/model/language_model_source.h"
#include "graph/fst/acceptor_export.h"
#include "graph/lm/arpa.h"
#include "graph/lm/compact_format.h"
#include "graph/lm/estimation.h"
#include "graph/lm/model_editing.h"
#include "graph/text/written_text.h"
#include "tools/commands/shared_flags.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"
#include "tools/program/progress_log.h"

namespace lexivox {
namespace {

enum class LmFormat { kArpa, kFst, kCompact };

struct LmOptions {
  std::string language_model;
  std::string output = "-";
  std::optional<LmFormat> format;  // By default, by the output's extension.
  BackoffEncoding backoff = BackoffEncoding::kLexicographic;
  double prune_threshold = 0;
  std::string vocabulary;
  std::vector<std::string> texts;
  EstimationOptions estimation;
  size_t max_words = SIZE_MAX;
  bool keeps_written_forms = false;
  std::optional<double> mix_weight;
};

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

LmFormat FormatOf(const LmOptions& options) {
  if (options.format) return *options.format;
  if (ExtensionOf(options.output) == ".lxlm") return LmFormat::kCompact;
  return ExtensionOf(options.output) == ".fst" ? LmFormat::kFst
                                               : LmFormat::kArpa;
}

void WriteModel(const NgramModel& model, const LmOptions& options) {
  if (FormatOf(options) == LmFormat::kCompact)
    return WriteWholeFile(options.output, ToCompactBytes(model));
  if (FormatOf(options) == LmFormat::kFst)
    return WriteAcceptorFst(model.ToAcceptor(), options.backoff,
                            options.output);
  OutputFile output(options.output);
  WriteArpa(model, &output);
  output.Commit();
}

NgramModel ReadModel(const LmOptions& options) {
  return LanguageModelSource(options.language_model).Read(PrintWarning);
}

// Reads "2,3".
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

void AddLm(const Flags& parent) {
  const Flags group =
      parent.AddGroup("lm", "Score, convert and train language models",
                      "echo 'go forward' | lexivox lm score");
  const auto score = group.AddCommand(
      "score", "Print the log10 probability of each line of standard input",
      "echo 'go forward' | lexivox lm score", RunLmScore);
  AddLmFlag(score, &score->language_model);
  AddOutputFlag(score, &score->output);

  const auto convert = group.AddCommand(
      "convert", "Write a model as ARPA, OpenFst or a compact file",
      "lexivox lm convert --backoff failure -o G.fst", RunLmConvert);
  AddLmFlag(convert, &convert->language_model);
  AddOutputFlag(convert, &convert->output);
  convert.AddEnum<LmFormat>(
      "--format", &convert->format, {"arpa", "fst", "compact"},
      "Default: fst for an output in .fst, compact for .lxlm");
  AddBackoffFlag(convert, &convert->backoff);
  convert.AddNumber("--prune", &convert->prune_threshold, 0.0, 1.0, "THRESHOLD",
                    "Drop n-grams by relative entropy; try 1e-7");
  convert.AddText("--vocab", &convert->vocabulary, "FILE",
                  "Keep only these words, one a line");

  const auto train = group.AddCommand(
      "train", "Make an n-gram model from plain text",
      "lexivox lm train notes.txt --mix 0.5 -o mine.arpa", RunLmTrain);
  train.AddTexts("FILE", &train->texts, "", "Texts; - is standard input")
      .Required();
  AddOutputFlag(train, &train->output);
  train.AddNumber("--order", &train->estimation.order, 1,
                  static_cast<int>(kMaxNgramOrder), "N",
                  "Longest n-gram (default: 3)");
  train.AddEnum<SmoothingKind>(
      "--smoothing", &train->estimation.smoothing,
      {"kneser-ney", "witten-bell"},
      "Default: kneser-ney, if the text is large enough");
  train.AddParsed(
      "--min-counts",
      [counts = &train->estimation.min_counts](const std::string& list) {
        *counts = ParseMinCounts(list);
      },
      "N,N...", "Keep only the 2-grams, 3-grams... seen this often");
  train.AddNumber("--prune", &train->estimation.prune_threshold, 0.0, 1.0,
                  "THRESHOLD", "Drop n-grams by relative entropy; try 1e-7");
  train.AddNumber("--max-words", &train->max_words, 1, INT32_MAX, "N",
                  "Keep only the commonest words");
  train.AddSwitch(
      "--as-written", &train->keeps_written_forms,
      "Do not read numbers, abbreviations and compounds out in English");
  train.AddNumber("--mix", &train->mix_weight, 0.001, 0.999, "WEIGHT",
                  "Mix with --lm, giving the text this share");
  AddLmFlag(train, &train->language_model);
  train.Find("--lm").Needs("--mix");
}

const CommandEntry kLmEntry(7, AddLm);

}  // namespace
}  // namespace lexivox
