#include "decoder/writing/spoken_numbers.h"

#include <map>

#include "base/text_reader.h"
#include "graph/text/english_numbers.h"

namespace lexivox {
namespace {

using Kind = SpokenNumber::Kind;

// The words that english_numbers.h says, read backwards.
SpokenNumber NumberOfWord(std::string_view word) {
  static const auto kNumbers = [] {
    std::map<std::string, SpokenNumber, std::less<>> numbers;
    const auto add = [&](const Choice& ways, uint64_t value, Kind kind) {
      numbers.emplace(SplitFields(ways[0]).back(),
                      SpokenNumber{value, kind, 1});
    };
    for (uint64_t value = 0; value <= 1'000'000'000'000;
         value = value < 20     ? value + 1
                 : value < 100  ? value + 10
                 : value == 100 ? 1000
                                : value * 1000) {
      const std::string digits = std::to_string(value);
      add(SayCardinal(digits), value, Kind::kCardinal);
      if (value > 0) add(SayOrdinal(digits), value, Kind::kOrdinal);
      if (value >= 20 && value < 100)
        add(InPlural(SayCardinal(digits)), value, Kind::kDecade);
    }
    return numbers;
  }();
  const auto found = kNumbers.find(word);
  return found == kNumbers.end() ? SpokenNumber() : found->second;
}

// Each function reads from a place. What has no words was not there.
class NumberReader {
 public:
  explicit NumberReader(Span<std::string> words) : words_(words) {}

  SpokenNumber Whole() const {
    const SpokenNumber digit = WordAt(1);
    if (Is(0, "oh") && digit.num_words > 0 && digit.kind == Kind::kCardinal &&
        digit.value < 10)
      return {digit.value, Kind::kOh, 2};
    return Below(0, UINT64_MAX);
  }

 private:
  bool Is(size_t at, std::string_view word) const {
    return at < words_.size() && words_[at] == word;
  }
  SpokenNumber WordAt(size_t at) const {
    return at < words_.size() ? NumberOfWord(words_[at]) : SpokenNumber();
  }

  SpokenNumber BelowHundred(size_t at) const {
    const SpokenNumber first = WordAt(at);
    const SpokenNumber unit = WordAt(at + 1);
    if (Is(at, "a") && unit.value >= 100 && unit.kind == Kind::kCardinal)
      return {1, Kind::kCardinal, 1};
    if (first.value >= 100) return {};
    if (first.value >= 20 && first.kind == Kind::kCardinal && unit.value > 0 &&
        unit.value < 10)
      return {first.value + unit.value, unit.kind, 2};
    return first;
  }

  // Takes scales below the limit, each larger than the one before.
  SpokenNumber Below(size_t at, uint64_t limit) const {
    SpokenNumber number = BelowHundred(at);
    while (number.value > 0 && number.kind == Kind::kCardinal) {
      const SpokenNumber scale = WordAt(at + number.num_words);
      // "Fifteen hundred" has a second place.
      if (scale.value < 100 || scale.value >= limit ||
          number.value >= (scale.value == 100 ? 100 : 1000))
        break;
      number = {number.value * scale.value, scale.kind, number.num_words + 1};
      if (number.kind == Kind::kCardinal) AddRest(at, scale.value, &number);
    }
    return number;
  }

  // In "one hundred and two hundred", the "two" is no rest.
  void AddRest(size_t start, uint64_t scale, SpokenNumber* number) const {
    const size_t num_links = Is(start + number->num_words, "and") ? 1 : 0;
    const size_t at = start + number->num_words + num_links;
    const SpokenNumber rest = Is(at, "a") ? SpokenNumber() : Below(at, scale);
    const uint64_t next = WordAt(at + rest.num_words).value;
    if (rest.value == 0 || rest.value >= scale || rest.kind == Kind::kDecade ||
        next == scale || (scale > 100 && next > scale))
      return;
    *number = {number->value + rest.value, rest.kind,
               number->num_words + num_links + rest.num_words};
  }

  Span<std::string> words_;
};

}  // namespace

std::optional<SpokenNumber> ReadSpokenNumber(Span<std::string> words) {
  const SpokenNumber number = NumberReader(words).Whole();
  return number.num_words > 0 ? std::optional(number) : std::nullopt;
}

uint64_t ValueOfScale(std::string_view word) {
  const SpokenNumber number = NumberOfWord(word);
  return number.value >= 100 && number.kind == Kind::kCardinal ? number.value
                                                               : 0;
}

}  // namespace lexivox
