#include "decoder/writing/numerals.h"

#include <gtest/gtest.h>

#include "decoder/writing/american_spelling.h"
#include "decoder/writing/spoken_numbers.h"
#include "graph/text/english_numbers.h"
#include "tests/support/random_models.h"

namespace lexivox {
namespace {

std::string WithNumerals(const std::string& said) {
  const Words words = WordsOfWay(said);
  std::string text;
  for (size_t i = 0; i < words.size();) {
    const WrittenRun run = WriteNumeral(words, i);
    const size_t end = i + std::max<size_t>(run.num_words, 1);
    for (; run.text.empty() && i < end; ++i) text += " " + words[i];
    if (!run.text.empty()) text += " " + run.text;
    i = end;
  }
  return text.substr(1);
}

TEST(SpokenNumbers, ReadBackWhatIsSaidForRandomDigits) {
  Random random(1);
  for (int i = 0; i < 500; ++i) {
    std::string digits = std::to_string(random.Integer(1, 9));
    for (int count = random.Integer(0, 11); count > 0; --count)
      digits += std::to_string(random.Chance(0.5F) ? 0 : random.Integer(1, 9));
    for (const Choice& ways : {SayCardinal(digits), SayOrdinal(digits)}) {
      const Words words = WordsOfWay(ways[0]);
      const SpokenNumber number =
          ReadSpokenNumber(words).value_or(SpokenNumber());
      EXPECT_EQ(std::to_string(number.value), digits) << ways[0];
      EXPECT_EQ(number.num_words, words.size()) << ways[0];
    }
  }
}

TEST(Numerals, AreWrittenAsPeopleDo) {
  const std::pair<const char*, const char*> cases[] = {
      {"twenty one people", "21 people"},
      {"a hundred and five", "105"},
      {"fifteen hundred", "1,500"},
      {"between one hundred and two hundred", "between 100 and 200"},
      {"two thousand and three thousand", "2,000 and 3,000"},
      {"three million people", "3 million people"},
      {"two million five hundred thousand", "2,500,000"},
      {"three point one four", "3.14"},
      {"zero point oh five percent", "0.05%"},
      {"five per cent", "5%"},
      {"five to ten percent", "5 to 10%"},
      {"forty thousand dollars", "$40,000"},
      {"a hundred euros", "€100"},
      {"two point five billion dollars", "$2.5 billion"},
      {"five dollars and twenty cents", "$5.20"},
      {"forty pounds", "40 pounds"},
      {"in twenty twenty four", "in 2024"},
      {"nineteen oh five", "1905"},
      {"two thousand and nine", "2009"},
      {"two thousand nine miles", "2,009 miles"},
      {"the nineteen eighties", "the 1980s"},
      {"the twenty first century", "the 21st century"},
      {"the eleventh hour", "the 11th hour"},
      {"june third twenty twenty", "june 3rd 2020"},
      {"the second of may", "the 2nd of may"},
      {"at five thirty", "at 5:30"},
      {"seven oh five p m", "7:05 p.m."},
      {"nine a m", "9 a.m."},
      {"six o'clock", "6 o'clock"},
      {"in two thousand", "in 2000"},
      {"two dollars ninety nine", "$2.99"},
      {"five dollars ten years ago", "$5 10 years ago"}};
  for (const auto& [said, written] : cases)
    EXPECT_EQ(WithNumerals(said), written);
}

TEST(Numerals, LeaveSmallNumbersAndDoubtfulReadings) {
  for (const char* said : {"one of the two",
                           "no one",
                           "a million times",
                           "the first time",
                           "fifty fifty",
                           "two three hundred",
                           "five five five one two",
                           "five thirty",
                           "fifteen twenty minutes",
                           "twenty thirty people",
                           "a thirty second delay",
                           "a tenth",
                           "one tenth",
                           "you may first",
                           "forty to fifty thousand",
                           "the nineteen hundreds",
                           "which one am i",
                           "half a million dollars",
                           "a point five percent cut",
                           "one hundredth of a second",
                           "twelve and a half million",
                           "at nine fifty a pound",
                           "priced at twelve fifty",
                           "in august one of them",
                           "nineteen ninety nine a month",
                           "thirty first time buyers",
                           "the twenty tens",
                           "a million dollar question",
                           "her twenties",
                           "oh one more",
                           "two and a half million"})
    EXPECT_EQ(WithNumerals(said), said);
}

TEST(AmericanSpellings, ChangeOnlyTheBritishWords) {
  std::string text;
  for (const std::string& word :
       WordsOfWay("colours centred realising travelled grey programme defence "
                  "four rise filled glamour"))
    text += InAmericanSpelling(word) + " ";
  EXPECT_EQ(text,
            "colors centered realizing traveled gray program defense four rise "
            "filled glamour ");
}

}  // namespace
}  // namespace lexivox
