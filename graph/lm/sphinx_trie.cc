#include "graph/lm/sphinx_trie.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <utility>

#include "base/binary_reader.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

constexpr size_t kQuantizerBits = 16;
constexpr size_t kQuantizerSize = size_t{1} << kQuantizerBits;

size_t BitWidth(uint32_t value) {
  return value == 0 ? 0 : 32 - __builtin_clz(value);
}

// The trie is reversed: the children of "v w" are the words u of "u v w".
class TrieParser {
 public:
  TrieParser(std::string_view bytes, const std::string& name)
      : reader_(bytes, name) {}

  NgramModel Parse() {
    reader_.ReadBytes(kSphinxTrieMagic.size());
    const size_t order = reader_.Read<uint8_t>();
    if (order < 1 || order > kMaxNgramOrder)
      reader_.Reject(
          fmt::format("the order is outside 1 to {}", kMaxNgramOrder));
    levels_.resize(order);
    for (Level& level : levels_) {
      level.size =
          reader_.ReadCount("n-grams", tables_.empty() ? 1 : 0, 1U << 31);
      tables_.emplace_back(tables_.size() + 1);
    }
    ReadQuantizers();
    const std::string_view unigrams =
        reader_.ReadBytes((size_t{levels_[0].size} + 1) * sizeof(Unigram));
    ReadPackedLevels();
    ReadWords();
    for (uint32_t word = 0; word < levels_[0].size; ++word) {
      std::array<Unigram, 2> pair{};
      std::memcpy(pair.data(), unigrams.data() + word * sizeof(Unigram),
                  sizeof(pair));
      ngram_.back() = word + 1;
      tables_[0].Add(&ngram_.back(), ToCost(pair[0].log_probability),
                     order > 1 ? ToCost(pair[0].log_backoff) : 0);
      if (order > 1) AddChildren(1, pair[0].first_child, pair[1].first_child);
    }
    return {std::move(vocabulary_), std::move(tables_)};
  }

 private:
  struct Unigram {
    float log_probability;
    float log_backoff;
    uint32_t first_child;
  };

  struct Level {
    uint32_t size = 0;
    uint32_t num_visited = 0;
    std::vector<float> log_probabilities;
    std::vector<float> log_backoffs;  // Empty at the top order.
    std::string_view bits;
    size_t child_bits = 0;
    size_t entry_bits = 0;

    uint32_t Field(size_t entry, size_t offset, size_t width) const {
      const size_t position = entry * entry_bits + offset;
      uint64_t window = 0;
      std::memcpy(&window, bits.data() + position / 8, sizeof(window));
      return (window >> (position % 8)) & ((uint64_t{1} << width) - 1);
    }
  };

  float ToCost(float log_value) const {
    if (std::isnan(log_value)) reader_.Reject("a probability is not a number");
    return std::clamp(static_cast<float>(-log_value * std::log(1.0001)),
                      -kImpossibleCost, kImpossibleCost);
  }

  void ReadQuantizers() {
    if (levels_.size() > 1) reader_.Read<uint32_t>();
    for (size_t i = 1; i < levels_.size(); ++i) {
      levels_[i].log_probabilities = reader_.ReadVector<float>(kQuantizerSize);
      if (i + 1 < levels_.size())
        levels_[i].log_backoffs = reader_.ReadVector<float>(kQuantizerSize);
    }
  }

  void ReadPackedLevels() {
    word_bits_ = BitWidth(levels_[0].size);
    for (size_t i = 1; i < levels_.size(); ++i) {
      Level& level = levels_[i];
      const bool is_top = i + 1 == levels_.size();
      level.child_bits = is_top ? 0 : BitWidth(levels_[i + 1].size);
      level.entry_bits =
          word_bits_ + (is_top ? 1 : 2) * kQuantizerBits + level.child_bits;
      level.bits = reader_.ReadBytes(
          ((size_t{level.size} + 1) * level.entry_bits + 7) / 8 + 8);
    }
  }

  void ReadWords() {
    reader_.Read<uint32_t>();  // Their length in bytes.
    for (uint32_t i = 0; i < levels_[0].size; ++i) {
      const std::string_view word = reader_.ReadUntil({"\0", 1});
      if (SplitFields(word).size() != 1 || vocabulary_.Add(word) != i + 1)
        reader_.Reject("a word is blank or stands twice");
    }
  }

  // The header's counts may be too high, so only the child indices are walked.
  void AddChildren(size_t depth, uint32_t begin, uint32_t end) {
    Level& level = levels_[depth];
    if (begin == end) return;
    if (begin < level.num_visited || end < begin || end > level.size)
      reader_.Reject("the trie's indices are out of order");
    level.num_visited = end;
    WordId* ngram = &ngram_[kMaxNgramOrder - 1 - depth];
    for (uint32_t entry = begin; entry < end; ++entry) {
      *ngram = level.Field(entry, 0, word_bits_) + 1;
      if (*ngram > levels_[0].size)
        reader_.Reject("an n-gram names an unknown word");
      const uint32_t code = level.Field(entry, word_bits_, kQuantizerBits);
      if (depth + 1 == levels_.size()) {
        tables_[depth].Add(ngram, ToCost(level.log_probabilities[code]), 0);
        continue;
      }
      tables_[depth].Add(
          ngram,
          ToCost(level.log_probabilities[level.Field(
              entry, word_bits_ + kQuantizerBits, kQuantizerBits)]),
          ToCost(level.log_backoffs[code]));
      const size_t offset = word_bits_ + 2 * kQuantizerBits;
      AddChildren(depth + 1, level.Field(entry, offset, level.child_bits),
                  level.Field(entry + 1, offset, level.child_bits));
    }
  }

  BinaryReader reader_;
  std::vector<Level> levels_;
  size_t word_bits_ = 0;
  std::array<WordId, kMaxNgramOrder> ngram_{};  // Filled from the back.
  Vocabulary vocabulary_;
  std::vector<NgramTable> tables_;
};

}  // namespace

NgramModel ParseSphinxTrie(std::string_view bytes, const std::string& name) {
  return TrieParser(bytes, name).Parse();
}

}  // namespace lexivox
