#ifndef LEXIVOX_DECODER_ALIGNMENT_TEXT_GRAMMARS_H_
#define LEXIVOX_DECODER_ALIGNMENT_TEXT_GRAMMARS_H_

#include <optional>
#include <vector>

#include "decoder/alignment/transcript.h"
#include "graph/fst/acceptor.h"

namespace lexivox {

// The usual reading of some tokens, without the asides and the unknown ones.
struct ExpectedWords {
  ExpectedWords(const Transcript& transcript, TokenRange range);

  std::vector<WordId> words;
  std::vector<size_t> tokens;  // By word.
};

// A trigram model of the words, with a way out to kOtherSpeech.
Acceptor ListeningGrammar(const Transcript& transcript,
                          const std::vector<WordId>& words);

// Reading some tokens in order, in any of their ways. At a price, the reader
// may leave out any of them and say other things.
class ReadingGrammar {
 public:
  // See AlignmentCosts for the weight. Of more than `most_tokens`, those in the
  // middle are left out.
  // For a text that `is_faulty`, straying is cheap.
  ReadingGrammar(const Transcript& transcript, TokenRange range,
                 size_t most_tokens, float misreading_weight,
                 bool is_faulty = false);

  const Acceptor& acceptor() const { return acceptor_; }
  // The token that each word of a path reads, if any.
  std::vector<std::optional<size_t>> TokensOf(Span<WordId> words) const;

 private:
  Acceptor acceptor_;
  std::vector<size_t> token_before_;  // By state.
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_TEXT_GRAMMARS_H_
