#ifndef LEXIVOX_TRAINING_PUNCTUATION_MARKED_TEXT_H_
#define LEXIVOX_TRAINING_PUNCTUATION_MARKED_TEXT_H_

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "decoder/writing/punctuator_file.h"
#include "graph/fst/vocabulary.h"

namespace lexivox {

// Prose as it would be said, with the marks and capitals that it was written
// with.
class MarkedText {
 public:
  struct Token {
    WordId word;
    Mark mark;
    bool has_capitals;
    bool begins_sentence;  // So its capitals say nothing.
    bool is_cut_off;       // It ends a passage with no mark, as a heading does.
  };

  // Takes a file as people have it; see graph/text/book_layout.h.
  void AddProse(std::string_view text);

  const std::vector<Token>& tokens() const { return tokens_; }
  const Vocabulary& vocabulary() const { return vocabulary_; }
  // The commonest `num_own_rows` words get rows of their own.
  KnownWords MakeTable(size_t num_own_rows) const;
  // By word: whether it mostly has capitals within a sentence.
  std::vector<bool> FindNames() const;

 private:
  // What stands between two spaces.
  struct Field {
    std::vector<Token> tokens;
    std::vector<std::string> spellings;  // By token, if it has capitals.
    Mark mark = Mark::kNone;             // Of a field with no word.
    uint32_t num_within_sentence = 0;
  };

  Field ReadField(std::string_view text);

  Vocabulary vocabulary_;
  std::vector<Token> tokens_;
  // Fields repeat, and looking one up is far quicker than reading it.
  Vocabulary field_texts_;
  std::vector<Field> fields_{1};
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_PUNCTUATION_MARKED_TEXT_H_
