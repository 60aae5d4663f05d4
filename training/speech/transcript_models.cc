#include "training/speech/transcript_models.h"

#include <algorithm>
#include <map>

#include "graph/lm/estimation.h"

namespace lexivox {

std::string VariantsDictionary(const std::vector<Clip>& clips,
                               const TrainingLexicon& lexicon) {
  // Added to each count, so that a few readers rule no variant out.
  constexpr double kPriorCount = 2;
  std::map<std::string, std::vector<double>> counts;
  for (const Clip& clip : clips) {
    for (size_t i = 0; i < clip.alignment.variants.size(); ++i) {
      const size_t num_variants = lexicon.Pronunciations(clip.words[i]).size();
      if (num_variants > 1)
        ++counts
              .try_emplace(lexicon.words()[clip.words[i]], num_variants,
                           kPriorCount)
              .first->second[clip.alignment.variants[i]];
    }
  }
  std::string text;
  for (const auto& [word, heard] : counts) {
    const double most = *std::max_element(heard.begin(), heard.end());
    for (size_t i = 0; i < heard.size(); ++i) {
      text += fmt::format("{} {:.2g}", word, heard[i] / most);
      for (const PhoneId phone :
           lexicon.Pronunciations(lexicon.words().Find(word))[i].phones)
        text += " " + lexicon.phones()[phone];
      text += '\n';
    }
  }
  return text;
}

NgramModel ModelOfTranscripts(const std::vector<Clip>& clips,
                              const TrainingLexicon& lexicon) {
  TrainingText text;
  for (const Clip& clip : clips) {
    std::vector<std::string> words;
    for (const WordId word : clip.words) words.push_back(lexicon.words()[word]);
    text.AddSentence(words);
  }
  return EstimateNgramModel(text, {});
}

}  // namespace lexivox
