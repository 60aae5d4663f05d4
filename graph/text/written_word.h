#ifndef LEXIVOX_GRAPH_TEXT_WRITTEN_WORD_H_
#define LEXIVOX_GRAPH_TEXT_WRITTEN_WORD_H_

#include <string>
#include <string_view>

namespace lexivox {

// Those that end a sentence whatever word they follow.
inline constexpr std::u32string_view kSureEndMarks = U"!?…。！？؟।॥።۔";

// A word of ordinary prose.
struct WrittenWord {
  std::string written;  // As it stands, with the punctuation around it.
  // In lower case, with plain apostrophes and without that; or as a dictionary
  // spells it, where that makes a difference.
  std::string word;
  size_t word_begin = 0;  // In `written`.
  size_t word_end = 0;
  bool ends_sentence = false;

  std::string_view leading() const {
    return std::string_view{written}.substr(0, word_begin);
  }
  std::string_view trailing() const {
    return std::string_view{written}.substr(word_end);
  }
  std::string_view core() const {
    return std::string_view{written}.substr(word_begin, word_end - word_begin);
  }
  bool is_in_capitals() const;
  // Makes so many bytes of the punctuation on each side a part of the word.
  void TakeIn(size_t num_leading, size_t num_trailing);
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_TEXT_WRITTEN_WORD_H_
