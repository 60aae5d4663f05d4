#include "base/text_reader.h"
#include "tests/support/test_files.h"
#include "tools/formats/subtitles.h"

namespace lexivox {
namespace {

using ReadableCommand = FolderTest;

TEST_F(ReadableCommand, PunctuatesEachLineAndKeepsTheBlankOnes) {
  Put("lines", "\xEF\xBB\xBFis it forty dollars\r\n\r\nyes it is");
  EXPECT_EQ(Output("lexivox punctuate <lines"), "Is it $40?\n\nYes, it is.\n");
  EXPECT_EQ(Output("lexivox punctuate </dev/null"), "");
}

TEST_F(ReadableCommand, TakesBothFlagsForFilesAndLive) {
  Put("terms", "METERS\r\n");
  for (const std::string command : {"transcribe $GO", "listen - <$GO"})
    EXPECT_THAT(Output("lexivox " + command + " --hotwords terms --readable"),
                testing::MatchesRegex("Go forward,? 10 METERS\\.\n"));
}

TEST_F(ReadableCommand, HotwordsWriteNothingToTheCacheAndFaultsNameTheFile) {
  Put("terms", "Tenmetres\n");
  Put("words.arpa", Output("echo go forward | lexivox lm train -"));
  const std::string command =
      "XDG_CACHE_HOME=$PWD/own lexivox transcribe $GO --lm words.arpa";
  const std::string before = Output(command + " >/dev/null; ls -l own/*");
  EXPECT_EQ(Output(command + " --hotwords terms"), "go forward Tenmetres\n");
  EXPECT_EQ(Output("ls -l own/*"), before);
  Put("terms", "Paris\n\n北京\n");
  EXPECT_THAT(Refusal(command + " --hotwords terms"),
              HasSubstr("terms:3: '北京'"));
}

TEST_F(ReadableCommand, SaysWhatIsLeftUndoneWithoutEnglishPhones) {
  const ShellResult result = Shell(
      "lexivox transcribe $TEST_DATA/cards/004.wav --readable --model "
      "$SOURCE/tests/stored/model-1");
  EXPECT_EQ(result.out, "Five five.\n");
  EXPECT_THAT(result.err, HasSubstr("numerals are left undone"));
}

// The words follow each other without a pause.
std::string SubtitlesOf(std::string_view text, double word_seconds) {
  Result result;
  double now = 0;
  for (const std::string_view word : SplitFields(text)) {
    result.words.push_back(
        {std::string(word), now, now + word_seconds, {}, "", {}});
    now += word_seconds;
  }
  Subject subject;
  subject.has_sentences = true;
  return MakeSrtFormatter(subject)->Add(result, 0);
}

TEST(ReadableSubtitles, BreakAtSentencesAndClauses) {
  EXPECT_EQ(
      SubtitlesOf("Yes. Mr. Day is here. When the rain stopped, we all went "
                  "down to see the old mill. Is it far?",
                  0.4),
      "1\n00:00:00,000 --> 00:00:02,000\nYes. Mr. Day is here.\n\n"
      "2\n00:00:02,000 --> 00:00:07,200\nWhen the rain stopped,\nwe all went "
      "down to see the old mill.\n\n"
      "3\n00:00:07,200 --> 00:00:08,400\nIs it far?\n\n");
}

TEST(ReadableSubtitles, TakeNoAbbreviationForAMark) {
  for (const std::string word : {"Mr.", "p.m."})
    EXPECT_THAT(SubtitlesOf("a " + word + " c d e f g h", 1),
                testing::EndsWith(" c d\n\n2\n00:00:04,000 --> 00:00:08,000\n"
                                  "e f g h\n\n"));
}

TEST(ReadableSubtitles, KeepATitleWithItsName) {
  EXPECT_THAT(SubtitlesOf("We went with Dr. Day to the mill.", 1),
              HasSubstr("Dr. Day"));
  EXPECT_THAT(
      SubtitlesOf("We all went down with Mrs. Day to see the old mill.", 0.3),
      HasSubstr("Mrs. Day"));
}

}  // namespace
}  // namespace lexivox
