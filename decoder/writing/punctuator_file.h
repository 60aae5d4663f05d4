#ifndef LEXIVOX_DECODER_WRITING_PUNCTUATOR_FILE_H_
#define LEXIVOX_DECODER_WRITING_PUNCTUATOR_FILE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "acoustic/neural/dense_layer.h"
#include "base/ragged_array.h"
#include "base/sealed_file.h"

namespace lexivox {

// docs/formats.md has the layout.
inline constexpr const char* kPunctuatorFile = "punctuator.lxpu";
inline constexpr SealedFormat kPunctuatorFormat = {"LXVPUNCT", 1,
                                                   "a punctuator"};

// What follows a word.
enum class Mark : uint8_t { kNone, kComma, kFullStop, kQuestion };
inline constexpr size_t kNumMarks = 4;

// A word's class is its mark, and whether it has capitals within a sentence.
inline constexpr size_t kNumWordClasses = 2 * kNumMarks;
inline size_t ClassOfWord(Mark mark, bool has_capitals) {
  return static_cast<size_t>(mark) + (has_capitals ? kNumMarks : 0);
}

// The words that a punctuator knows. A word enters its network as the sum of
// two rows of a table: its own, and that of its last letters. Rare words share
// their first.
struct KnownWords {
  static constexpr uint32_t kUnknownRow = 0;
  static constexpr uint32_t kRareWordRow = 1;
  static constexpr uint32_t kRareNameRow = 2;
  static constexpr uint32_t kFirstEndingRow = 3;
  static constexpr uint32_t kNumEndings = 2048;
  static constexpr uint32_t kFirstOwnRow = kFirstEndingRow + kNumEndings;

  // These take a word in lower case.
  static uint32_t RowOfEnding(std::string_view word);
  uint32_t RowOf(std::string_view word) const;
  // Such as "NASA" or "iPhone". Empty if just the first letter is a capital.
  std::string_view WithCapitals(std::string_view word) const;

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(words, capitals, rows);
  }

  StringTable words;     // Sorted.
  StringTable capitals;  // By word.
  Array<uint32_t> rows;  // By word.
};

// A punctuator as it is trained and stored.
struct PunctuatorWeights {
  KnownWords table;
  RowMatrix rows;
  std::vector<DenseLayer> layers;
};

// The rows are rounded to 8 bits, and the layers to 16.
std::string ToPunctuatorBytes(const PunctuatorWeights& weights);
PunctuatorWeights ParsePunctuatorBytes(std::string_view bytes,
                                       const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_WRITING_PUNCTUATOR_FILE_H_
