#ifndef LEXIVOX_DECODER_ALIGNMENT_TRANSCRIPT_H_
#define LEXIVOX_DECODER_ALIGNMENT_TRANSCRIPT_H_

#include <optional>
#include <string>
#include <vector>

#include "base/text_reader.h"
#include "graph/grammar.h"

namespace lexivox {

// A text to align, and the grammar of reading it aloud with mistakes.
class Transcript {
 public:
  struct Token {
    std::string written;
    WordId word;
    size_t line_number;
    bool starts_sentence;
  };

  // A grammar for the tokens from some position on. A reader may leave out
  // words and sentences, and say other things: any number of kOtherSpeech.
  struct Window {
    Grammar grammar;
    size_t first_token;
  };

  // Stands for one phone of speech that is not in the text.
  static constexpr WordId kOtherSpeech = 1;

  // See AlignmentCosts for the weight.
  explicit Transcript(TextReader* reader, float misreading_weight = 1);

  const std::vector<Token>& tokens() const { return tokens_; }
  const StringTable& words() const { return words_; }

  Window WindowAt(size_t first_token) const;
  // The token that each word of a path through the window reads, if any.
  static std::vector<std::optional<size_t>> Match(
      const Window& window, const std::vector<WordId>& words);

 private:
  bool IsInLongSentence(size_t token) const;
  void AddReadings(size_t first_token, size_t end_token, size_t from,
                   bool is_straying, Grammar::Builder* builder) const;

  float misreading_weight_;
  std::vector<Token> tokens_;
  std::vector<size_t> sentence_lengths_;  // By token.
  StringTable words_;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_TRANSCRIPT_H_
