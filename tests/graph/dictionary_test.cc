#include "graph/lexicon/dictionary.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

Dictionary ParseDictionary(const std::string& text,
                           const WarningHandler& warn = IgnoreWarning) {
  TextReader reader(text, "dict");
  return {&reader, PhoneFinder(StringTable({"R", "IY", "EH", "D"})), warn};
}

TEST(Dictionaries, TakeCommentsVariantsStressAndProbabilities) {
  const Dictionary dictionary = ParseDictionary(
      ";;; note\n#note too\nREAD  R IY1 D # verb\nREAD(2)\t0.25 r eh "
      "d\nREAD(3) R IY0 D\n");
  const std::vector<Pronunciation> found = dictionary.Find("read");
  ASSERT_EQ(found.size(), 2);
  EXPECT_THAT(found[0].phones, ElementsAre(0, 1, 3));
  EXPECT_THAT(found[1].phones, ElementsAre(0, 2, 3));
  EXPECT_NEAR(found[1].cost, std::log(4), 1e-6);
}

TEST(Dictionaries, PreferTheExactSpelling) {
  const Dictionary dictionary = ParseDictionary("ED IY D IY\ned EH D\n");
  EXPECT_EQ(dictionary.Find("ed").size(), 1);
  EXPECT_EQ(dictionary.Find("Ed").size(), 2);
}

TEST(Dictionaries, NameWordsThatTheyLeaveOut) {
  std::string warning;
  ParseDictionary("red R EH D\nrod R AA D\n",
                  [&](const std::string& message) { warning = message; });
  EXPECT_THAT(warning,
              AllOf(HasSubstr("dict:2"), HasSubstr("'AA'"), HasSubstr("rod")));
  EXPECT_THAT(ErrorOf([] { ParseDictionary("red R EH D\nrod\n"); }),
              HasSubstr("dict:2"));
}

TEST(Dictionaries, UseThePhonesThatAModelHasForEachPlaceInAWord) {
  TextReader reader("aaa a a a\na a\n", "dict");
  const Dictionary dictionary(
      &reader, PhoneFinder(StringTable({"a_B", "a_E", "a_I", "a_S"})),
      IgnoreWarning);
  EXPECT_THAT(dictionary.Find("aaa")[0].phones, ElementsAre(0, 2, 1));
  EXPECT_THAT(dictionary.Find("a")[0].phones, ElementsAre(3));
}

}  // namespace
}  // namespace lexivox
