#ifndef LEXIVOX_TESTS_SUPPORT_RECOGNITION_H_
#define LEXIVOX_TESTS_SUPPORT_RECOGNITION_H_

#include <string>
#include <vector>

#include "lexivox/lexivox.h"

namespace lexivox {

const Model& StockModel();

// Feeds 16 kHz samples in chunks and finishes the stream.
std::vector<Result> Recognize(Recognizer* recognizer,
                              const std::vector<float>& samples,
                              size_t chunk_samples = 1600);
std::vector<Result> Recognize(const std::vector<float>& samples,
                              const RecognizerOptions& options = {});
std::string TextOf(const std::vector<Result>& results);
std::vector<Word> AllWords(const std::vector<Result>& results);

struct Spoken {
  std::vector<float> samples;
  std::string text;
};
// The five LibriVox sentences of pocketsphinx-testdata: 71 words by one reader.
std::vector<Spoken> LibrivoxSentences();
Spoken Joined(const std::vector<Spoken>& parts);

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_RECOGNITION_H_
