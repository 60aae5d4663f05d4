#include "graph/text/spoken_forms.h"

#include <random>

#include "graph/text/written_text.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

Choice WaysToSay(const std::string& text) {
  const std::vector<WrittenWord> words = SplitProse(text);
  Reading whole;
  for (size_t i = 0; i < words.size(); ++i)
    whole.push_back(Enumerate(Readings(words, i), 500));
  return Enumerate({whole}, 5000);
}

TEST(SpokenForms, IncludeWhatPeopleSay) {
  for (const auto& [written, said] :
       std::vector<std::pair<std::string, std::string>>{
           {"10", "ten"},
           {"42", "forty two"},
           {"1984", "nineteen eighty four"},
           {"1,250", "one thousand two hundred fifty"},
           {"1,200", "twelve hundred"},
           {"3rd", "third"},
           {"21st", "twenty first"},
           {"3.14", "three point one four"},
           {".5", "point five"},
           {"-5", "minus five"},
           {"7%", "seven percent"},
           {"1990s", "nineteen nineties"},
           {"007", "zero zero seven"},
           {"007", "double oh seven"},
           {"&", "and"},
           {"R&D", "r and d"},
           {"#1", "number one"},
           {"3 × 4", "three times four"},
           {"4x4", "four by four"},
           {"§ 12", "section twelve"},
           {"Chapter XIV", "chapter fourteen"},
           {"CHAPTER I.", "chapter one"},
           {"Henry VIII", "henry the eighth"},
           {"Charles I.", "charles the first"},
           {"MCMXCIV", "nineteen ninety four"},
           {"June 18, 1968", "june eighteenth nineteen sixty eight"},
           {"18 June", "the eighteenth of june"},
           {"6/18/1968", "june eighteenth nineteen sixty eight"},
           {"18.6.68", "the eighteenth of june sixty eight"},
           {"2001-09-05", "september fifth two thousand one"},
           {"Nov. 9th, '65", "november ninth sixty five"},
           {"8:00", "eight o'clock"},
           {"8:05", "eight oh five"},
           {"7:45 p.m.", "quarter to eight p m"},
           {"19:30", "half past seven"},
           {"9am", "nine a m"},
           {"421-8860", "four two one double eight six oh"},
           {"(555) 010-9", "five five five oh one oh nine"},
           {"+1-800-555-0199",
            "plus one eight hundred five five five oh one nine nine"},
           {"XKITB2611", "x k i t b two six one one"},
           {"the BBC said", "the b b c said"},
           {"$5", "five dollars"},
           {"$1", "a dollar"},
           {"$0.99", "ninety nine cents"},
           {"$2.5 million", "two point five million dollars"},
           {"€3bn", "three billion euros"},
           {"£13.60", "thirteen pounds sixty"},
           {"$5–10", "five to ten dollars"},
           {"10–12", "ten to twelve"},
           {"1914-18", "nineteen fourteen to eighteen"},
           {"10-20%", "ten to twenty percent"},
           {"10 kg", "ten kilograms"},
           {"1 km", "one kilometer"},
           {"60mph", "sixty miles an hour"},
           {"20°C", "twenty degrees celsius"},
           {"20 °F", "twenty degrees fahrenheit"},
           {"5 m²", "five square meters"},
           {"5'10\"", "five foot ten"},
           {"3/4", "three quarters"},
           {"2/3", "two thirds"},
           {"1½", "one and a half"},
           {"2 1/2", "two and a half"},
           {"example.com", "example dot com"},
           {"https://www.example.org/a_b",
            "example dot org slash a underscore b"},
           {"jo@example.net", "jo at example dot net"},
           {"No. 5", "number five"},
           {"Dr. Day, e.g.", "doctor day for example"},
           {"indeed.²", "indeed"},
           {"indeed.[12]", "indeed"},
           {"-$5", "minus five dollars"},
           {".5%", "point five percent"},
           {"C#", "c sharp"},
           {"$20/month", "twenty dollars per month"},
           {"5 mg/kg", "five milligrams per kilogram"},
           {"Charles I was", "charles the first was"},
           {"AT&T", "a t and t"},
           {"CO₂", "c o two"},
           {"p<0.05", "p less than point oh five"},
           {"5-7 June", "the fifth to the seventh of june"},
           {"3/4 cup", "three quarters of a cup"},
           {"indeed†", "indeed"}}) {
    EXPECT_THAT(WaysToSay(written), testing::Contains(said)) << written;
  }
}

TEST(SpokenForms, LeaveOrdinaryWordsAlone) {
  for (const std::string text :
       {"i did mix it", "no more", "it is in", "a vivid m"})
    EXPECT_THAT(WaysToSay(text), ElementsAre(text));
  EXPECT_THAT(WaysToSay("GO ON"), ElementsAre("go on"));
}

// Each sign has two readings that both hold the rest.
TEST(SpokenForms, EndForFormsNestedDeep) {
  const std::vector<WrittenWord> words =
      SplitProse("1-" + std::string(80, '#') + "x");
  EXPECT_THAT(
      UsualReading(words, 0),
      AllOf(testing::SizeIs(82), testing::Contains("number").Times(80)));
}

// Some row of the tables could name a group or a way of saying that it lacks.
TEST(SpokenForms, GiveWordsForAnyJumbleOfSigns) {
  const std::vector<std::string> pieces = {
      "0", "1", "12", "30", "45", "1999", "000", ",",   ".",   ":", "-",
      "/", " ", " ",  "$",  "£",  "%",    "°",   "x",   "II",  "m", "k",
      "'", "s", "th", "½",  "²",  "–",    "#",   "may", "com", "@", "am"};
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text;
    for (size_t count = 1 + random() % 6; count > 0; --count)
      text += pieces[random() % pieces.size()];
    const std::vector<WrittenWord> words = SplitProse(text);
    for (size_t i = 0; i < words.size(); ++i) {
      const Choice ways = Enumerate(Readings(words, i), 50);
      ASSERT_FALSE(ways.empty()) << text;
      for (const std::string& way : ways)
        ASSERT_THAT(WordsOfWay(way), testing::Not(testing::Contains("")))
            << text;
    }
  }
}

}  // namespace
}  // namespace lexivox
