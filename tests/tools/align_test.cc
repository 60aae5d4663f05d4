#include <nlohmann/json.hpp>

#include "base/text_reader.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using AlignCommand = FolderTest;

TEST_F(AlignCommand, WritesWordsAsTheyWereTypedWithTheirPhones) {
  Put("text", "“Go forward—\r\n10 Meters!”");
  std::vector<nlohmann::json> words;
  for (TextReader lines(Output("lexivox align $GO --text text"), "out");
       lines.NextLine();) {
    const nlohmann::json result = nlohmann::json::parse(lines.line());
    words.insert(words.end(), result["words"].begin(), result["words"].end());
  }
  ASSERT_EQ(words.size(), 4);
  EXPECT_EQ(words[0]["word"], "“Go");
  EXPECT_EQ(words[3]["word"], "Meters!”");
  ASSERT_EQ(words[2]["phones"].size(), 3);
  EXPECT_EQ(words[2]["phones"][1]["phone"], "EH");
  EXPECT_EQ(words[2]["phones"][0]["start"], words[2]["start"]);
  EXPECT_EQ(words[2]["phones"][2]["end"], words[2]["end"]);
}

TEST_F(AlignCommand, WritesSubtitlesCtmAndATwoTierTextGrid) {
  Put("text", "Go forward ten meters.");
  for (const std::string format : {"srt", "vtt"})
    EXPECT_THAT(Output("lexivox align $GO --text text --format " + format +
                       " | ffmpeg -v error -i - -f srt -"),
                HasSubstr("Go forward ten meters."));
  EXPECT_THAT(Output("lexivox align $GO --text text --format ctm"),
              testing::ContainsRegex("goforward 1 0.6[2-6] 0.5. forward"));
  Put("read.praat",
      "Read from file: \"a.TextGrid\"\nphone$ = Get label of interval: 2, "
      "2\nwriteInfoLine: phone$\n");
  EXPECT_EQ(Output("lexivox align $GO --text text --format textgrid -o "
                   "a.TextGrid; HOME=$PWD praat_nogui --run read.praat"),
            "G\n");
}

TEST_F(AlignCommand, MarksGapsAndReportsATextOfOtherAudio) {
  Put("text",
      "He might even have been made amiable himself.\nNobody reads this line "
      "about purple giraffes.\n");
  const ShellResult result = Shell("lexivox align $SENTENCE --text text");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr(R"("gap":"not spoken")"));
  EXPECT_THAT(result.err, HasSubstr("text:2: not spoken"));
  EXPECT_THAT(Refusal("lexivox align $GO --text text"), HasSubstr("mismatch"));
}

}  // namespace
}  // namespace lexivox
