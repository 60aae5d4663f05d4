#include "tools/lm.h"

#include <cmath>
#include <map>

#include "decoder/installed_files.h"
#include "graph/fst/grammar_export.h"
#include "graph/lm/arpa.h"
#include "tools/console.h"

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
double ScoreSentence(const Grammar& grammar, const WordFinder& finder,
                     Span<std::string_view> words, ScoreTotals* totals) {
  double cost = 0;
  GrammarState state = grammar.start();
  for (const std::string_view word : words) {
    if (word == kSentenceStart || word == kSentenceEnd) continue;
    WordId id = finder.Find(word);
    if (id == kNoLabel) {
      ++totals->num_unknown;
      id = finder.Find(kUnknownWord);
    }
    const Grammar::Match match = grammar.Find(state, id);
    state = 0;
    if (match.arcs.empty()) continue;
    cost += match.backoff_cost + grammar.cost(match.arcs.begin);
    state = grammar.next(match.arcs.begin);
    ++totals->num_scored;
  }
  cost += grammar.FinalCost(state);
  totals->cost += cost;
  ++totals->num_scored;
  ++totals->num_sentences;
  return cost;
}

}  // namespace

int RunLmScore(const LmOptions& options) {
  const WordGrammar model = LoadNgramGrammar(
      LanguageModelOrDefault(options.language_model), PrintWarning);
  const WordFinder finder(model.words);
  TextReader reader = TextReader::Open(std::string(kStandardStream));
  OutputFile output(options.output);
  ScoreTotals totals;
  while (reader.NextLine()) {
    output.Write(fmt::format(
        "{:.4f}\t{}\n",
        -ScoreSentence(model.grammar, finder, reader.fields(), &totals) /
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
  const NgramModel model = ReadNgramModel(
      LanguageModelOrDefault(options.language_model), PrintWarning);
  if (options.format.empty() ? EndsWith(options.output, ".fst")
                             : options.format == "fst") {
    const std::map<std::string, BackoffEncoding> encodings = {
        {"exact", BackoffEncoding::kLexicographic},
        {"failure", BackoffEncoding::kFailure},
        {"epsilon", BackoffEncoding::kEpsilon}};
    WriteGrammarFst(model.ToGrammar(), encodings.at(options.backoff),
                    options.output);
    return kExitDone;
  }
  OutputFile output(options.output);
  WriteArpa(model, &output);
  output.Commit();
  return kExitDone;
}

}  // namespace lexivox
