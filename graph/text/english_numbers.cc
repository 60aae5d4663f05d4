#include "graph/text/english_numbers.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>

#include "base/text_reader.h"

namespace lexivox {
namespace {

constexpr std::array<const char*, 20> kSmallNumbers = {
    "zero",    "one",     "two",       "three",    "four",
    "five",    "six",     "seven",     "eight",    "nine",
    "ten",     "eleven",  "twelve",    "thirteen", "fourteen",
    "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"};
constexpr std::array<const char*, 8> kTens = {"twenty", "thirty", "forty",
                                              "fifty",  "sixty",  "seventy",
                                              "eighty", "ninety"};
constexpr size_t kMostDigitsAsOneNumber = 15;

std::string Cardinal(uint64_t number, bool with_and) {
  if (number < 20) return kSmallNumbers[number];
  if (number < 100)
    return kTens[number / 10 - 2] +
           (number % 10 == 0 ? "" : " " + Cardinal(number % 10, false));
  std::pair<uint64_t, const char*> scale(100, " hundred");
  for (const auto& larger :
       {std::pair<uint64_t, const char*>(1000, " thousand"),
        {1000000, " million"},
        {1000000000, " billion"},
        {1000000000000, " trillion"}}) {
    if (number >= larger.first) scale = larger;
  }
  const uint64_t rest = number % scale.first;
  return Cardinal(number / scale.first, with_and) + scale.second +
         (rest == 0 ? ""
                    : (with_and && rest < 100 ? " and " : " ") +
                          Cardinal(rest, with_and));
}

std::string DigitByDigit(std::string_view digits, const char* zero) {
  std::string words;
  for (const char digit : digits)
    words.append(words.empty() ? "" : " ")
        .append(digit == '0' ? zero : kSmallNumbers[digit - '0']);
  return words;
}

std::vector<std::string> SpellInteger(std::string_view written) {
  std::string digits(written);
  digits.erase(std::remove(digits.begin(), digits.end(), ','), digits.end());
  std::vector<std::string> forms;
  if (digits.size() <= kMostDigitsAsOneNumber &&
      (digits[0] != '0' || digits.size() == 1)) {
    const uint64_t number = std::stoull(digits);
    forms.push_back(Cardinal(number, false));
    forms.push_back(Cardinal(number, true));
    if (StartsWith(forms.back(), "one "))
      forms.push_back("a" + forms.back().substr(3));
    if (number > 100 && number < 10000 && number % 1000 != 0 &&
        digits == written) {  // As a year or a room.
      const uint64_t rest = number % 100;
      const bool is_year = number > 1000 && number < 2100 && number / 10 != 200;
      forms.insert(
          is_year ? forms.begin() : forms.end(),
          Cardinal(number / 100, false) +
              (rest == 0 ? " hundred"
                         : (rest < 10 ? " oh " : " ") + Cardinal(rest, false)));
    }
  }
  if (forms.empty() ||
      (digits == written && (digits.size() > 2 || digits == "0"))) {
    for (const char* zero : {"zero", "oh"})
      forms.push_back(DigitByDigit(digits, zero));
  }
  return forms;
}

// Adds "th" or "s" to the last word.
std::string Inflect(const std::string& words, const std::string& ending) {
  static const std::map<std::string, std::string> kOrdinals = {
      {"one", "first"},     {"two", "second"},   {"three", "third"},
      {"five", "fifth"},    {"eight", "eighth"}, {"nine", "ninth"},
      {"twelve", "twelfth"}};
  const size_t last = words.rfind(' ') + 1;
  if (ending == "th" && kOrdinals.count(words.substr(last)) != 0)
    return words.substr(0, last) + kOrdinals.at(words.substr(last));
  return words.back() == 'y' ? words.substr(0, words.size() - 1) + "ie" + ending
                             : words + ending;
}

bool IsDigit(char character) { return character >= '0' && character <= '9'; }

std::vector<std::string> SpellAmount(std::string_view amount,
                                     const std::string& unit) {
  const std::vector<std::string_view> parts = SplitAt(amount, '.');
  if (!IsDigit(amount[0]) || parts.size() > 2 ||
      (parts.size() == 2 &&
       (parts[1].empty() || parts[1].find(',') != std::string_view::npos)))
    return {};
  const std::string units =
      unit.empty()
          ? ""
          : " " + unit + (parts[0] == "1" || unit == "percent" ? "" : "s");
  std::vector<std::string> forms;
  for (const std::string& whole : SpellInteger(parts[0])) {
    forms.push_back(whole + (parts.size() == 2
                                 ? " point " + DigitByDigit(parts[1], "zero")
                                 : ""));
    forms.back() += units;
    if (parts.size() == 1 || parts[1].size() != 2 || unit.empty()) continue;
    const std::string cents =
        Cardinal(std::stoull(std::string(parts[1])), false);
    forms.push_back(fmt::format("{}{} and {} cents", whole, units, cents));
    forms.push_back(fmt::format("{} {}", whole, cents));
  }
  return forms;
}

}  // namespace

std::vector<std::string> SpellNumber(std::string_view token) {
  static const std::map<std::string_view, std::string> kSigns = {
      {"&", "and"},   {"+", "plus"},    {"=", "equals"},
      {"@", "at"},    {"%", "percent"}, {"$", "dollar"},
      {"£", "pound"}, {"€", "euro"},    {"°", "degree"}};
  if (kSigns.count(token) != 0) return {kSigns.at(token)};
  const size_t first = token.find_first_of("0123456789");
  if (first == std::string_view::npos) return {};
  const size_t end =
      std::min(token.find_first_not_of("0123456789,.", first), token.size());
  const std::string_view amount = token.substr(first, end - first);
  const std::string affix =
      std::string(token.substr(0, first)) + std::string(token.substr(end));
  if (affix.empty() || kSigns.count(affix) != 0)
    return SpellAmount(amount, affix.empty() ? "" : kSigns.at(affix));
  const bool is_ordinal =
      affix == "st" || affix == "nd" || affix == "rd" || affix == "th";
  if (first > 0 || (!is_ordinal && affix != "s" && affix != "'s")) return {};
  std::vector<std::string> forms = SpellAmount(amount, "");
  for (std::string& form : forms) form = Inflect(form, is_ordinal ? "th" : "s");
  return forms;
}

}  // namespace lexivox
