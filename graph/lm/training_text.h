#ifndef LEXIVOX_GRAPH_LM_TRAINING_TEXT_H_
#define LEXIVOX_GRAPH_LM_TRAINING_TEXT_H_

#include <string>
#include <string_view>
#include <vector>

#include "graph/fst/vocabulary.h"

namespace lexivox {

// Sentences to count n-grams in, at four bytes a word.
class TrainingText {
 public:
  // The ids of <s> and </s>.
  static constexpr WordId kStart = 1;
  static constexpr WordId kEnd = 2;

  // Unless `keeps_written_forms`, numbers, abbreviations and compounds become
  // the words that a reader says.
  explicit TrainingText(bool keeps_written_forms = false);

  // Takes a file as people have it; see graph/text/book_layout.h. Throws,
  // naming `name`, if it has no words.
  void AddProse(std::string_view text, const std::string& name);
  void AddSentence(Span<std::string> words);

  // Keeps the commonest words, but puts last those that are mostly clipped, as
  // 'imself and goin' are.
  // "cæsar" then counts as "caesar" if the text has both. The others become
  // kNoLabel, and part of no n-gram.
  void LimitVocabulary(size_t max_words);

  const Vocabulary& vocabulary() const { return vocabulary_; }
  // The sentences end to end, each between kStart and kEnd.
  const std::vector<WordId>& tokens() const { return tokens_; }

 private:
  // What stands between two spaces.
  struct Field {
    std::vector<WordId> tokens;  // Its words, with kEnd where a sentence ends.
    bool is_clipped = false;  // An apostrophe stands before or behind its word.
    uint32_t count = 0;
  };

  Field ReadField(std::string_view before, std::string_view text,
                  std::string_view after);
  Span<WordId> CountField(Span<std::string_view> fields, size_t index);
  void AddToken(WordId token);
  void MergeLigatures();

  bool keeps_written_forms_;
  Vocabulary vocabulary_;
  std::vector<WordId> tokens_;
  // Fields repeat, and looking one up is far quicker than reading it.
  Vocabulary field_texts_;
  std::vector<Field> fields_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_TRAINING_TEXT_H_
