#include "graph/text/english_numbers.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

TEST(EnglishNumbers, AreSpelledAsPeopleSayThem) {
  for (const auto& [written, said] :
       std::vector<std::pair<std::string, std::string>>{
           {"10", "ten"},
           {"42", "forty two"},
           {"1984", "nineteen eighty four"},
           {"1,250", "one thousand two hundred fifty"},
           {"3rd", "third"},
           {"21st", "twenty first"},
           {"3.14", "three point one four"},
           {"7%", "seven percent"},
           {"$5", "five dollars"},
           {"1990s", "nineteen nineties"},
           {"007", "zero zero seven"},
           {"&", "and"}}) {
    EXPECT_THAT(SpellNumber(written), testing::Contains(said));
  }
  EXPECT_THAT(SpellNumber("word"), testing::IsEmpty());
}

}  // namespace
}  // namespace lexivox
