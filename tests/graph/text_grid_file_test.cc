#include "graph/text/text_grid_file.h"

#include "base/text_reader.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

std::vector<std::string> RowsOfGrid(
    const std::string& bytes, const WarningHandler& warn = IgnoreWarning) {
  std::vector<std::string> rows;
  for (const SpeakerTier& tier :
       ParseTextGrid(DecodeText(bytes, "grid"), "grid", warn)) {
    for (const SpeakerTier::Interval& each : tier.intervals)
      rows.push_back(fmt::format(
          "{}|{:.2f}|{:.2f}|{}", tier.names_speaker ? tier.name : "",
          each.start_seconds, each.end_seconds, each.text));
  }
  return rows;
}

using TextGridFiles = FolderTest;

TEST_F(TextGridFiles, AreReadInEachFormThatPraatSaves) {
  Put("make.praat",
      R"(Create TextGrid: 0, 3, "Aïcha bell Bo translation", "bell"
Insert boundary: 1, 1e-5
Insert boundary: 1, 1.5
Set interval text: 1, 2, "Say ""ŋ"" [1] ! 2" + newline$ + "xmin = 4"
Insert point: 2, 1, "ding"
Set interval text: 3, 1, " 7 "
Set interval text: 4, 1, "seven"
Save as text file: "long-16"
Save as short text file: "short-16"
Save as binary file: "binary"
Text writing preferences: "UTF-8"
Save as text file: "long-8"
)");
  Output("HOME=$PWD praat_nogui --run make.praat");
  ASSERT_THAT(Get("long-16"), testing::StartsWith("\xfe\xff"));
  for (const char* name : {"long-16", "short-16", "long-8"}) {
    std::string warning;
    EXPECT_THAT(
        RowsOfGrid(Get(name), [&](const std::string& each) { warning = each; }),
        ElementsAre("Aïcha|0.00|1.50|Say \"ŋ\" [1] ! 2\nxmin = 4",
                    "Bo|0.00|3.00|7"));
    EXPECT_THAT(warning, HasSubstr("left out: 'translation'"));
  }
  EXPECT_THAT(ErrorOf([&] { RowsOfGrid(Get("binary")); }), HasSubstr("binary"));
}

constexpr const char* kGridHead = R"("ooTextFile" "TextGrid" 0 9 <exists> )";

TEST(TextGrids, OfAnEarlierAlignmentGiveUtterances) {
  const std::string aligned =
      R"("IntervalTier" "A - words" 0 9 3 1 2 "go" 2 3 "on" 5 6 "now"
"IntervalTier" "A - phones" 0 9 1 1 2 "G" )";
  EXPECT_THAT(RowsOfGrid(kGridHead + ("2 " + aligned)),
              ElementsAre("A|0.85|3.15|go on", "A|4.85|6.15|now"));
  EXPECT_THAT(
      RowsOfGrid(kGridHead + ("3 " + aligned) +
                 R"("IntervalTier" "A - utterances" 0 9 1 0,5 7 "Go on now")"),
      ElementsAre("A|0.50|7.00|Go on now"));
}

TEST(TextGrids, LoseNoIntervalToAWrongSize) {
  for (const std::string size : {"1", "3"})
    EXPECT_THAT(ErrorOf([&] {
                  RowsOfGrid(kGridHead +
                             ("1 \"IntervalTier\" \"A\" 0 9 " + size) +
                             " 1 2 \"go\"\n2 3 \"on\"");
                }),
                HasSubstr("grid:2: "));
}

}  // namespace
}  // namespace lexivox
