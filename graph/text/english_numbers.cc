#include "graph/text/english_numbers.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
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

std::string OnlyDigits(std::string_view text) {
  std::string digits;
  std::copy_if(text.begin(), text.end(), std::back_inserter(digits),
               [](char each) { return each >= '0' && each <= '9'; });
  return digits;
}

std::string DigitByDigit(std::string_view digits, const char* zero) {
  std::string words;
  for (const char digit : digits)
    words.append(words.empty() ? "" : " ")
        .append(digit == '0' ? zero : kSmallNumbers[digit - '0']);
  return words;
}

// Adds "th" or "s" to the last word of each way.
Choice Inflect(Choice ways, const std::string& ending) {
  static const std::map<std::string, std::string> kOrdinals = {
      {"one", "first"},     {"two", "second"},   {"three", "third"},
      {"five", "fifth"},    {"eight", "eighth"}, {"nine", "ninth"},
      {"twelve", "twelfth"}};
  for (std::string& way : ways) {
    const size_t last = way.rfind(' ') + 1;
    if (ending == "th" && kOrdinals.count(way.substr(last)) != 0) {
      way = way.substr(0, last) + kOrdinals.at(way.substr(last));
    } else if (way.back() == 'y') {
      way.replace(way.size() - 1, 1, "ie" + ending);
    } else {
      way += (way.back() == 'x' && ending == "s" ? "e" : "") + ending;
    }
  }
  return ways;
}

}  // namespace

Choice SayCardinal(std::string_view digits) {
  const std::string plain = OnlyDigits(digits);
  if (plain.empty() || plain.size() > kMostDigitsAsOneNumber) return {};
  Choice ways = {Cardinal(std::stoull(plain), false),
                 Cardinal(std::stoull(plain), true)};
  if (StartsWith(ways[1], "one ")) ways.push_back("a" + ways[1].substr(3));
  ways.erase(std::unique(ways.begin(), ways.end()), ways.end());
  return ways;
}

Choice SayInteger(std::string_view digits) {
  const std::string plain = OnlyDigits(digits);
  Choice ways = SayCardinal(plain);
  if (ways.empty()) return ways;
  const uint64_t number = std::stoull(plain);
  if (number > 100 && number < 10000 && number % 1000 != 0) {
    const uint64_t rest = number % 100;
    const std::string hundreds = Cardinal(number / 100, false);
    const bool is_year =
        number > 1000 && number < 2100 && number / 10 != 200 && plain == digits;
    ways.insert(is_year ? ways.begin() : ways.end(),
                hundreds + (rest == 0 ? " hundred"
                                      : (rest < 10 ? " oh " : " ") +
                                            Cardinal(rest, false)));
    if (number > 1000 && rest != 0)
      ways.push_back(hundreds + " hundred and " + Cardinal(rest, false));
  }
  if (plain == digits && (plain.size() > 2 || plain[0] == '0'))
    ways.insert(plain[0] == '0' ? ways.begin() : ways.end(),
                {DigitByDigit(plain, "zero"), DigitByDigit(plain, "oh")});
  return Enumerate({{ways}}, ways.size());
}

Choice SayOrdinal(std::string_view digits) {
  return Inflect(SayCardinal(digits), "th");
}

Reading SayDigits(std::string_view text) {
  const std::string digits = OnlyDigits(text);
  Reading reading;
  for (size_t first = 0, end = 0; first < digits.size(); first = end) {
    end = std::min({digits.find_first_not_of(digits[first], first), first + 3,
                    digits.size()});
    Choice ways;
    for (const char* zero : {"zero", "oh"}) {
      ways.push_back(DigitByDigit(digits.substr(first, end - first), zero));
      if (end > first + 1)
        ways.push_back((end == first + 2 ? "double " : "triple ") +
                       DigitByDigit(digits.substr(first, 1), zero));
    }
    reading.push_back(Enumerate({{ways}}, ways.size()));
  }
  return reading;
}

Choice InPlural(Choice ways) { return Inflect(std::move(ways), "s"); }

std::string DigitsOfRoman(std::string_view numeral) {
  constexpr std::pair<std::string_view, int> kValues[] = {
      {"m", 1000}, {"cm", 900}, {"d", 500}, {"cd", 400}, {"c", 100},
      {"xc", 90},  {"l", 50},   {"xl", 40}, {"x", 10},   {"ix", 9},
      {"v", 5},    {"iv", 4},   {"i", 1}};
  int number = 0;
  for (const auto& [letters, value] : kValues) {
    for (int i = 0; i < 4 && StartsWith(numeral, letters); ++i) {
      numeral.remove_prefix(letters.size());
      number += value;
    }
  }
  return numeral.empty() && number > 0 ? std::to_string(number) : "";
}

}  // namespace lexivox
