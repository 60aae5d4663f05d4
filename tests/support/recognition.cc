#include "tests/support/recognition.h"

#include <algorithm>

#include "tests/support/test_files.h"

namespace lexivox {

const Model& StockModel() {
  static const Model kModel;
  return kModel;
}

std::vector<Result> Recognize(Recognizer* recognizer,
                              const std::vector<float>& samples,
                              size_t chunk_samples) {
  std::vector<Result> results;
  for (size_t i = 0; i < samples.size(); i += chunk_samples) {
    for (Result& result : recognizer->Accept(
             &samples[i], std::min(chunk_samples, samples.size() - i), 16000))
      results.push_back(std::move(result));
  }
  for (Result& result : recognizer->Finish())
    results.push_back(std::move(result));
  return results;
}

std::vector<Result> Recognize(const std::vector<float>& samples,
                              const RecognizerOptions& options) {
  Recognizer recognizer(StockModel(), options);
  return Recognize(&recognizer, samples);
}

std::string TextOf(const std::vector<Result>& results) {
  std::string text;
  for (const Result& result : results)
    text += (text.empty() ? "" : " ") + result.text;
  return text;
}

std::vector<Word> AllWords(const std::vector<Result>& results) {
  std::vector<Word> words;
  for (const Result& result : results)
    words.insert(words.end(), result.words.begin(), result.words.end());
  return words;
}

std::vector<Spoken> LibrivoxSentences() {
  return {{ReadSamples(Sentence(870)),
           "and mr john dashwood had then leisure to consider how much there "
           "might be prudently in his power to do for them"},
          {ReadSamples(Sentence(880)), "he was not an ill disposed young man"},
          {ReadSamples(Sentence(890)),
           "unless to be rather cold hearted and rather selfish is to be ill "
           "disposed"},
          {ReadSamples(Sentence(920)),
           "had he married a more a amiable woman he might have been made "
           "still more respectable than he was"},
          {ReadSamples(Sentence(930)),
           "he might even have been made amiable himself"}};
}

Spoken Joined(const std::vector<Spoken>& parts) {
  Spoken whole;
  for (const Spoken& part : parts) {
    whole.samples.insert(whole.samples.end(), part.samples.begin(),
                         part.samples.end());
    whole.text += part.text + " ";
  }
  return whole;
}

}  // namespace lexivox
