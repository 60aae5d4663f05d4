#ifndef LEXIVOX_DECODER_STREAM_RESULT_WORDS_H_
#define LEXIVOX_DECODER_STREAM_RESULT_WORDS_H_

#include <vector>

#include "decoder/stream/task.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// From an utterance's segments to the words and texts of results.

// One for each segment.
std::vector<Word> TimedWords(const Utterance& utterance);
// Writes the words as the user's lists have them. Returns for each whether it
// is a hotword.
std::vector<bool> WriteAsListed(const Utterance& utterance,
                                std::vector<Word>* words);
// Up to `count` distinct ones, from its lattice.
std::vector<Alternative> AlternativesOf(const Utterance& utterance,
                                        size_t count);

// Has only the words and their times.
Result PartialResult(const Utterance& utterance);

// Also extends the text and the times.
void AppendWord(Word word, Result* result);

void SetWords(std::vector<Word> words, Result* result);
// A CTC model writes Chinese and Japanese a character at a time, so its texts
// get no spaces between those.
Result ClosedUp(Result result);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_RESULT_WORDS_H_
