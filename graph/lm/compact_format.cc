#include "graph/lm/compact_format.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text_reader.h"

namespace lexivox {
namespace {

constexpr float kStepsForEachNat = 128;

// Seven bits a byte, the lowest first.
void AppendVarint(uint32_t value, std::string* bytes) {
  for (; value >= 0x80; value >>= 7) *bytes += static_cast<char>(value | 0x80);
  *bytes += static_cast<char>(value);
}

uint32_t ReadVarint(BinaryReader* reader) {
  uint32_t value = 0;
  for (int shift = 0; shift < 32; shift += 7) {
    const auto byte = reader->Read<uint8_t>();
    value |= (byte & 0x7FU) << shift;
    if (byte < 0x80) return value;
  }
  reader->Reject("a number is too long");
}

// The lowest bit is the sign.
void AppendCost(float cost, std::string* bytes) {
  const auto steps =
      static_cast<uint32_t>(std::lround(std::abs(cost) * kStepsForEachNat));
  AppendVarint(steps << 1 | (cost < 0 ? 1 : 0), bytes);
}

float ReadCost(BinaryReader* reader) {
  const uint32_t code = ReadVarint(reader);
  const float size = std::min(static_cast<float>(code >> 1) / kStepsForEachNat,
                              kImpossibleCost);
  return (code & 1) != 0 ? -size : size;
}

Vocabulary ReadWords(BinaryReader* reader) {
  Vocabulary vocabulary;
  const uint32_t num_words = reader->ReadCount("words", 1, INT32_MAX);
  for (WordId id = 1; id <= num_words; ++id) {
    const std::string_view word = reader->ReadUntil("\n");
    if (SplitFields(word).size() != 1 || vocabulary.Add(word) != id)
      reader->Reject("a word is blank or stands twice");
  }
  return vocabulary;
}

}  // namespace

std::string ToCompactBytes(const NgramModel& model) {
  std::string body;
  AppendValue<uint32_t>(model.order(), &body);
  AppendValue<uint32_t>(model.vocabulary().size() - 1, &body);
  for (WordId word = 1; word < model.vocabulary().size(); ++word)
    body += model.vocabulary()[word] + '\n';
  for (size_t order = 1; order <= model.order(); ++order) {
    const NgramTable& table = model.table(order);
    const size_t num_histories = order == 1 ? 1 : model.table(order - 1).size();
    for (size_t history = 0, end = 0; history < num_histories; ++history) {
      const size_t first = end;
      while (end < table.size() &&
             (order == 1 ||
              std::equal(table.words(end), table.words(end) + order - 1,
                         model.table(order - 1).words(history))))
        ++end;
      AppendVarint(end - first, &body);
      for (size_t i = first; i < end; ++i) {
        AppendVarint(
            table.last_word(i) - (i == first ? 0 : table.last_word(i - 1)),
            &body);
        AppendCost(table.cost(i), &body);
        if (order < model.order()) AppendCost(table.backoff_cost(i), &body);
      }
    }
  }
  return kCompactLmFormat.Seal(body);
}

Vocabulary ParseCompactVocabulary(std::string_view bytes,
                                  const std::string& name) {
  BinaryReader reader = kCompactLmFormat.Unseal(bytes, name);
  reader.Read<uint32_t>();  // The order.
  return ReadWords(&reader);
}

NgramModel ParseCompactModel(std::string_view bytes, const std::string& name) {
  BinaryReader reader = kCompactLmFormat.Unseal(bytes, name);
  std::vector<NgramTable> tables =
      EmptyTables(reader.ReadCount("orders", 1, kMaxNgramOrder));
  Vocabulary vocabulary = ReadWords(&reader);
  const size_t num_words = vocabulary.size() - 1;
  std::array<WordId, kMaxNgramOrder> words{};
  for (size_t length = 0; length < tables.size(); ++length) {
    const size_t num_histories = length == 0 ? 1 : tables[length - 1].size();
    for (size_t history = 0; history < num_histories; ++history) {
      if (length > 0)
        std::copy_n(tables[length - 1].words(history), length, words.begin());
      words[length] = 0;
      for (uint32_t count = ReadVarint(&reader); count > 0; --count) {
        const uint32_t step = ReadVarint(&reader);
        if (step == 0 || step > num_words - words[length])
          reader.Reject("an n-gram names an unknown word");
        words[length] += step;
        const float cost = ReadCost(&reader);
        tables[length].Add(words.data(), cost,
                           length + 1 < tables.size() ? ReadCost(&reader) : 0);
      }
    }
  }
  if (tables[0].size() == 0 || !reader.rest().empty())
    reader.Reject("the n-grams do not fill the file");
  return {std::move(vocabulary), std::move(tables)};
}

}  // namespace lexivox
