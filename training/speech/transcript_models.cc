#include "training/speech/transcript_models.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "graph/lm/estimation.h"

namespace lexivox {
namespace {

std::string EntryLine(std::string line, const Pronunciation& pronunciation,
                      const TrainingLexicon& lexicon) {
  for (const PhoneId phone : pronunciation.phones)
    line += " " + lexicon.phones()[phone];
  return line + '\n';
}

}  // namespace

std::string VariantsDictionary(const TrainingSet& set,
                               const TrainingLexicon& lexicon) {
  // Added to each count, so that a few readers rule no variant out.
  constexpr double kPriorCount = 2;
  std::map<std::string, std::vector<double>> counts;
  for (size_t index = 0; index < set.clips.size(); ++index) {
    const Clip& clip = set.clips[index];
    const std::vector<SpokenWord> spoken = set.AlignmentOf(index).words;
    for (size_t i = 0; i < spoken.size(); ++i) {
      const size_t num_variants = lexicon.Pronunciations(clip.words[i]).size();
      if (num_variants > 1)
        ++counts
              .try_emplace(lexicon.words()[clip.words[i]], num_variants,
                           kPriorCount)
              .first->second[spoken[i].variant];
    }
  }
  std::string text;
  for (const auto& [word, heard] : counts) {
    const double most = *std::max_element(heard.begin(), heard.end());
    // With its point, a probability of 1 is not taken for a tone.
    for (size_t i = 0; i < heard.size(); ++i)
      text += EntryLine(fmt::format("{} {:#.2g}", word, heard[i] / most),
                        lexicon.Pronunciations(lexicon.words().Find(word))[i],
                        lexicon);
  }
  return text;
}

std::string GuessedEntries(const TrainingLexicon& lexicon) {
  std::string text;
  for (const WordId word : lexicon.guessed()) {
    for (const Pronunciation& pronunciation : lexicon.Pronunciations(word))
      text += EntryLine(lexicon.words()[word], pronunciation, lexicon);
  }
  return text;
}

NgramModel ModelOfTranscripts(const std::vector<Clip>& clips,
                              const std::vector<Clip>& more_clips,
                              const TrainingLexicon& lexicon) {
  TrainingText text;
  for (const std::vector<Clip>* part : {&clips, &more_clips}) {
    for (const Clip& clip : *part) {
      std::vector<std::string> words;
      for (const WordId word : clip.words) {
        if (lexicon.IsUnknown(word)) {
          text.AddSentence(std::exchange(words, {}));
        } else {
          words.push_back(lexicon.words()[word]);
        }
      }
      text.AddSentence(words);
    }
  }
  return EstimateNgramModel(text, {});
}

}  // namespace lexivox
