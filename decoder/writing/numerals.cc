#include "decoder/writing/numerals.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "base/text_reader.h"
#include "decoder/writing/spoken_numbers.h"
#include "graph/text/english_forms.h"

namespace lexivox {
namespace {

using NumberKind = SpokenNumber::Kind;

constexpr uint64_t kMillion = 1'000'000;

bool IsAmong(std::string_view word, std::string_view list) {
  const std::vector<std::string_view> words = SplitFields(list);
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool IsMonth(std::string_view word) {
  for (int month = 1; month <= 12; ++month) {
    if (word == EnglishMonth(month)) return true;
  }
  return false;
}

// A number before one of these counts something, and is no year or time.
bool IsUnit(std::string_view word) {
  for (const auto& [symbol, name] : EnglishUnits()) {
    if (word == name.many) return true;
  }
  return IsAmong(word, "days weeks months times people bucks dollar euro");
}

// Pounds may be a weight.
std::string_view SignOfMoney(std::string_view word) {
  if (IsAmong(word, "dollar dollars")) return "$";
  return IsAmong(word, "euro euros") ? "€" : "";
}

std::string WithCommas(uint64_t value) {
  return value < 1000
             ? std::to_string(value)
             : fmt::format("{},{:03}", WithCommas(value / 1000), value % 1000);
}

std::string AsOrdinal(uint64_t value) {
  const uint64_t last = value % 100 / 10 == 1 ? 0 : value % 10;
  return WithCommas(value) + (last == 1   ? "st"
                              : last == 2 ? "nd"
                              : last == 3 ? "rd"
                                          : "th");
}

// Numbers that follow one another are written only if together they make one
// thing. "Two three hundred" and "fifty fifty" do not.
class NumeralWriter {
 public:
  NumeralWriter(Span<std::string> words, size_t first)
      : words_(words), first_(first), end_(first) {}

  WrittenRun Write() {
    while (const auto number = NumberAt(end_)) {
      if (!numbers_.empty() && At(end_) == "a") break;
      numbers_.push_back(*number);
      end_ += number->num_words;
      if (number->kind == NumberKind::kOrdinal) break;
    }
    if (numbers_.empty()) return {};
    if (const size_t rest = RestOfWideRange(); rest > 0)
      return {end_ + rest - first_, ""};
    const size_t num_words = end_ - first_;
    std::string text = IsCutShort()           ? ""
                       : numbers_.size() == 1 ? OfOne(numbers_[0])
                       : numbers_.size() == 2 ? OfTwo(numbers_[0], numbers_[1])
                                              : "";
    return {text.empty() ? num_words : end_ - first_, std::move(text)};
  }

 private:
  std::string_view At(size_t index) const {
    return index < words_.size() ? words_[index] : std::string_view();
  }
  std::string_view Before() const { return At(first_ - 1); }
  std::optional<SpokenNumber> NumberAt(size_t index) const {
    return ReadSpokenNumber(
        words_.Slice(std::min(index, words_.size()), words_.size()));
  }
  // Takes the words if they come next.
  bool Take(std::string_view phrase) {
    size_t end = end_;
    for (const std::string_view word : SplitFields(phrase)) {
      if (At(end++) != word) return false;
    }
    end_ = end;
    return true;
  }

  // Whether more belongs to it than was read, as in "the nineteen hundreds",
  // "point five", "half a million" and "twelve and a half".
  bool IsCutShort() const {
    std::string_view stem = At(end_);
    if (EndsWith(stem, "s")) stem.remove_suffix(1);
    return ValueOfScale(stem) > 0 || At(end_) == "tens" ||
           ValueOfScale(Before()) > 0 ||
           (Before() == "point" &&
            !IsAmong(At(first_ - 2), "this that some which")) ||
           (At(first_) == "a" && IsAmong(Before(), "half of")) ||
           (At(end_) == "and" && At(end_ + 1) == "a" &&
            IsAmong(At(end_ + 2), "half quarter"));
  }

  // As in "twelve fifty a pound".
  bool IsRate() const {
    return At(end_) == "per" ||
           (IsAmong(At(end_), "a an") &&
            IsAmong(At(end_ + 1),
                    "share pound gallon piece hour day week month year"));
  }

  bool IsAnnouncedYear() const {
    return IsMonth(Before()) ||
           IsAmong(Before(), "in since until by year from");
  }

  std::string TakeHalfOfDay() {
    if (At(end_) == "am" && At(end_ + 1) == "i") return "";
    for (const std::string half : {"a", "p"}) {
      if (Take(half + " m") || Take(half + ". m.") || Take(half + ".m.") ||
          Take(half + "m"))
        return " " + half + ".m.";
    }
    return "";
  }

  std::string OfOne(const SpokenNumber& number) {
    if (number.kind == NumberKind::kOrdinal) return OfOrdinal(number.value);
    if (number.kind != NumberKind::kCardinal) return "";
    if (number.value >= 1 && number.value <= 12) {
      if (const std::string half = TakeHalfOfDay(); !half.empty())
        return std::to_string(number.value) + half;
      if (At(end_) == "o'clock") return std::to_string(number.value);
    }
    const std::string amount = TakeAmount(number.value);
    if (const std::string_view sign = SignOfMoney(At(end_)); !sign.empty()) {
      // The "a" of "a million dollar question" is the question's.
      if (!EndsWith(At(end_++), "s") && At(first_) == "a") return "";
      return std::string(sign) + amount + TakeCents(amount);
    }
    if (Take("percent") || Take("per cent")) return amount + "%";
    if (amount != WithCommas(number.value))
      return At(first_) == "a" ? "" : amount;
    if (number.value >= 2000 && number.value < 2100 &&
        (IsAnnouncedYear() ? !IsUnit(At(end_)) || At(end_) == "people"
                           : number.value > 2000 && !IsUnit(At(end_))))
      return std::to_string(number.value);
    return StaysInWords(number) ? "" : amount;
  }

  // The number of its words, or 0. "Forty to fifty thousand" may begin at 40 or
  // at 40,000.
  size_t RestOfWideRange() const {
    const auto last = NumberAt(end_ + 1);
    if (!last || !IsAmong(At(end_), "to or and") || numbers_.size() > 1)
      return 0;
    const uint64_t scale = ValueOfScale(At(end_ + last->num_words));
    return numbers_[0].value * scale < last->value && numbers_[0].value < scale
               ? last->num_words + 1
               : 0;
  }

  bool StaysInWords(const SpokenNumber& number) const {
    if (At(first_) == "a") return number.num_words == 2;
    if (number.value >= 10) return false;
    // "Five to ten percent" goes by its second number.
    const auto last = NumberAt(end_ + 1);
    return !IsAmong(At(end_), "to or") || !last ||
           last->kind != NumberKind::kCardinal ||
           (last->value < 10 && At(end_ + 1 + last->num_words) != "percent");
  }

  std::string TakeAmount(uint64_t whole) {
    const std::string decimals = TakeDecimals();
    const uint64_t scale = ValueOfScale(At(end_));
    if (!decimals.empty() && scale > 0)
      return fmt::format("{}{} {}", whole, decimals, At(end_++));
    const uint64_t last = ValueOfScale(At(end_ - 1));
    if (last >= kMillion && whole / last < 1000)
      return fmt::format("{} {}", whole / last, At(end_ - 1));
    return WithCommas(whole) + decimals;
  }

  std::string TakeDecimals() {
    if (At(end_) != "point") return "";
    std::string digits;
    size_t end = end_ + 1;
    size_t limit = end;
    // A scale belongs to the whole.
    while (limit < words_.size() && limit < end + 20 &&
           ValueOfScale(At(limit)) == 0)
      ++limit;
    while (true) {
      const auto number =
          At(end) == "oh"
              ? SpokenNumber{0, NumberKind::kCardinal, 1}
              : ReadSpokenNumber(words_.Slice(std::min(end, limit), limit));
      if (!number || number->kind != NumberKind::kCardinal ||
          (number->value >= 10 && !digits.empty()))
        break;
      digits += std::to_string(number->value);
      end += number->num_words;
    }
    if (digits.empty()) return "";
    end_ = end;
    return "." + digits;
  }

  std::string TakeCents(const std::string& amount) {
    const size_t at = end_ + (At(end_) == "and" ? 1 : 0);
    const auto cents = NumberAt(at);
    if (amount.find_first_of(". ") != std::string::npos || !cents ||
        cents->kind != NumberKind::kCardinal || cents->value >= 100)
      return "";
    const size_t end = at + cents->num_words;
    const bool is_named = IsAmong(At(end), "cent cents");
    // "Two dollars ninety nine" needs no name, but "ten years ago" is no sum.
    if (!is_named && (at > end_ || cents->value < 10 || amount.size() > 2 ||
                      IsUnit(At(end)) || NumberAt(end)))
      return "";
    end_ = end + (is_named ? 1 : 0);
    return fmt::format(".{:02}", cents->value);
  }

  std::string OfOrdinal(uint64_t value) const {
    // "You may first" and "they march second" are no dates.
    const bool is_date =
        value <= 31 && ((IsMonth(Before()) &&
                         (value > 2 || !IsAmong(Before(), "march may") ||
                          IsAmong(At(first_ - 2), "on of since until by"))) ||
                        (At(end_) == "of" && IsMonth(At(end_ + 1))));
    // Nor is "a tenth" an ordinal, "one hundredth of", "a thirty second delay"
    // or "thirty first time buyers".
    const bool is_plain =
        value >= 10 && Before() != "a" && At(first_) != "a" &&
        (At(end_ - 1) != "second" || At(end_) == "century") &&
        (Before() == "the" || !IsAmong(At(end_), "of time class"));
    return is_date || is_plain ? AsOrdinal(value) : "";
  }

  std::string OfTwo(const SpokenNumber& high, const SpokenNumber& low) {
    const bool has_two_places =
        low.kind == NumberKind::kOh || (low.value >= 10 && low.value < 100);
    if (high.kind != NumberKind::kCardinal || !has_two_places ||
        low.kind == NumberKind::kOrdinal || IsUnit(At(end_)) ||
        At(end_) == "point" || IsRate())
      return "";
    if (high.value >= 1 && high.value <= 12 && low.value < 60 &&
        low.kind != NumberKind::kDecade) {
      const std::string half = TakeHalfOfDay();
      const bool is_announced =
          IsAmong(Before(), "at until till") && low.value % 5 == 0 &&
          !IsAmong(At(first_ - 2),
                   "priced valued closed traded trading sold sells selling");
      return half.empty() && !is_announced
                 ? ""
                 : fmt::format("{}:{:02}{}", high.value, low.value, half);
    }
    const bool is_usual_year =
        high.value == 19 ||
        (high.value == 20 && (low.value < 30 || low.value % 10 != 0)) ||
        (high.value >= 16 && high.value < 19 && low.value > 20);
    if (high.value < 10 || high.value > 20 ||
        !(is_usual_year || IsAnnouncedYear() ||
          low.kind == NumberKind::kDecade))
      return "";
    return fmt::format("{}{:02}{}", high.value, low.value,
                       low.kind == NumberKind::kDecade ? "s" : "");
  }

  Span<std::string> words_;
  size_t first_;
  size_t end_;  // Of what has been read.
  std::vector<SpokenNumber> numbers_;
};

}  // namespace

WrittenRun WriteNumeral(Span<std::string> words, size_t first) {
  return NumeralWriter(words, first).Write();
}

}  // namespace lexivox
