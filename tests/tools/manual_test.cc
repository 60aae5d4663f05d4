#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Manual : public FolderTest {
 protected:
  // Runs the pages' `sh` blocks as one script, and returns its output.
  std::string Follow(const std::string& pages) const {
    Output("(cd $SOURCE/docs; sed -n '/^```sh$/,/^```$/{/^```/!p}' " + pages +
           ") >steps");
    const ShellResult result = Shell("source steps");
    EXPECT_EQ(result.status, 0) << result.err;
    return result.out;
  }
};

TEST_F(Manual, LeadsFromRecordingsToAWorkingModel) {
  const std::string said = "he might even have been made amiable himself\n";
  EXPECT_EQ(Follow("training.md"), said + said + said);
  EXPECT_EQ(Output("ls grids/reader | wc -l"), "5\n");
}

TEST_F(Manual, ShowsPhrasesSlotsAndKeywords) {
  EXPECT_THAT(
      Follow("commands.md"),
      AllOf(testing::StartsWith("go forward 10 meters\n"),
            HasSubstr(R"({"name":"way","value":"forward")"),
            HasSubstr(R"({"name":"far","value":"10")"),
            HasSubstr("\n[fallback] go forward ten meters\n"),
            HasSubstr(R"({"name":"where","value":"forward ten meters")"),
            testing::EndsWith("}\nforward\n")));
}

TEST_F(Manual, ShowsHotwordsAndReadableText) {
  EXPECT_THAT(Follow("transcripts.md"),
              AllOf(HasSubstr("Mr. John Dashwood"),
                    testing::EndsWith(
                        "In 2024, it cost $40,000. Did you know that?\n")));
}

TEST_F(Manual, ShowsAModelOfTheHub) {
  EXPECT_EQ(Follow("ctc.md"), "go forward ten meters\n");
}

TEST_F(Manual, ShowsACommandForSmallBoards) {
  EXPECT_EQ(Follow("arm64.md"), "go forward ten meters\n");
}

TEST_F(Manual, ShowsHowToTranscribe) {
  EXPECT_THAT(
      Follow("transcribe.md"),
      AllOf(testing::StartsWith("he was not an ill disposed young man\n"),
            HasSubstr("go forward ten meters")));
}

TEST_F(Manual, ShowsSubtitlesMadeAndRetimed) {
  EXPECT_THAT(
      Follow("subtitles.md"),
      AllOf(HasSubstr("\nHe was not an ill disposed young man.\n"),
            testing::ContainsRegex("00:00:02,...\n<i>He was not an\n")));
}

TEST_F(Manual, ShowsATextAndACorpusAligned) {
  Follow("alignment.md");
  EXPECT_THAT(Output("cat talk.TextGrid"), HasSubstr("ill-disposed"));
  EXPECT_THAT(Output("cat grids/reader/talk.TextGrid"), HasSubstr("young"));
}

TEST_F(Manual, HasCommandsThatRun) {
  EXPECT_THAT(Follow("command-line.md models.md"),
              HasSubstr("go forward ten meters"));
}

}  // namespace
}  // namespace lexivox
