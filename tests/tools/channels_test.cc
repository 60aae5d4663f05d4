#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Channels : public FolderTest {
 protected:
  Channels() {
    Output(
        "sox -R -r 16000 -e signed -b 16 $GO right.wav pad 1; sox -M $SENTENCE "
        "right.wav call.wav");
  }

  std::string Split(const std::string& rest) const {
    return Output("lexivox transcribe call.wav --split-channels " + rest);
  }
};

TEST_F(Channels, GiveWhatEachGivesAloneInOrderOfTime) {
  EXPECT_EQ(Split(""), Output("for c in 1 2; do sox call.wav -t wav - remix $c "
                              "2>log | lexivox transcribe -; done"));
  EXPECT_THAT(
      Output("sox call.wav -t wav - remix 2 1 2>log | lexivox transcribe - "
             "--split-channels"),
      testing::MatchesRegex("he might [^\n]*\ngo forward ten meters\n"));
}

TEST_F(Channels, AreNamedInEachFormatThatCan) {
  EXPECT_THAT(
      Split("--format kaldi --lattices out"),
      testing::MatchesRegex(
          "call-ch1 he might [^\n]*\ncall-ch2 go forward ten meters\n"));
  EXPECT_EQ(Output("ls out"), "call-ch1.fst\ncall-ch2.fst\n");
  EXPECT_THAT(
      Split("--format ctm"),
      testing::ContainsRegex("call 1 [0-9. ]+ he .*call 2 1.[0-9. ]+ go "));
  EXPECT_THAT(Split("--format jsonl"),
              testing::ContainsRegex(
                  "\"channel\":1}\n[^\n]*go forward[^\n]*\"channel\":2}"));
  EXPECT_THAT(Split("--format vtt"),
              HasSubstr("\n<v Channel 2>go forward ten meters\n"));
  Split("-o a.TextGrid");
  Put("read.praat",
      "Read from file: \"a.TextGrid\"\nname$ = Get tier name: 2\nword$ = Get "
      "label of interval: 2, 2\nwriteInfoLine: name$, \": \", word$\n");
  EXPECT_EQ(Output("HOME=$PWD praat --run read.praat"),
            "channel 2 - words: go\n");
}

TEST_F(Channels, AreSuggestedOnlyWhenTheyHoldDifferentSpeech) {
  EXPECT_THAT(Shell("lexivox transcribe call.wav").err,
              HasSubstr("--split-channels"));
  Output(
      "sox -R $SENTENCE hiss.wav synth whitenoise vol 0.03; sox -M $SENTENCE "
      "hiss.wav a.wav\n"
      "sox -R $SENTENCE b.wav remix 1 1v0.1 delay 0 0.003; lexivox transcribe "
      "a.wav b.wav");
}

TEST_F(Channels, AreChosenByTheFifthFieldOfASegment) {
  Put("segments", "a call 0 -1 1\nb call 0 1 2\n");
  const ShellResult result =
      Shell("lexivox transcribe call.wav --segments segments");
  EXPECT_EQ(result.out, "go forward ten meters\n");
  EXPECT_THAT(result.err,
              HasSubstr("segment 'b': the recording's channels are 0 to 1"));
  Put("segments", "a call 0 -1 1\n");
  EXPECT_EQ(Split("--segments segments --format kaldi"),
            "a-ch2 go forward ten meters\n");
  EXPECT_THAT(Split("--segments segments --format ctm"),
              testing::StartsWith("a 2 "));
}

}  // namespace

}  // namespace lexivox
