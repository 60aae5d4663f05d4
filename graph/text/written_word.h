#ifndef LEXIVOX_GRAPH_TEXT_WRITTEN_WORD_H_
#define LEXIVOX_GRAPH_TEXT_WRITTEN_WORD_H_

#include <string>
#include <string_view>

namespace lexivox {

// A word of ordinary prose.
struct WrittenWord {
  std::string written;  // As it stands, with the punctuation around it.
  std::string word;  // In lower case, with plain apostrophes and without that.
  size_t word_begin = 0;  // In `written`.
  size_t word_end = 0;
  bool ends_sentence = false;

  std::string_view leading() const {
    return std::string_view{written}.substr(0, word_begin);
  }
  std::string_view trailing() const {
    return std::string_view{written}.substr(word_end);
  }
  bool is_in_capitals() const;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_WRITTEN_WORD_H_
