#include <nlohmann/json.hpp>

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using TranscribeCommand = FolderTest;

TEST_F(TranscribeCommand, WritesTextKaldiAndJsonLines) {
  EXPECT_EQ(Output("lexivox transcribe $GO"), "go forward ten meters\n");
  EXPECT_EQ(Output("lexivox transcribe $GO --format kaldi"),
            "goforward go forward ten meters\n");
  const nlohmann::json result =
      nlohmann::json::parse(Output("lexivox transcribe $GO --format jsonl"));
  EXPECT_EQ(result["id"], "goforward");
  EXPECT_EQ(result["final"], true);
  EXPECT_EQ(result["words"][1]["word"], "forward");
  // Where PocketSphinx puts the word.
  EXPECT_NEAR(result["words"][1]["start"].get<double>(), 0.64, 0.021);
  EXPECT_NEAR(result["words"][1]["end"].get<double>(), 1.17, 0.021);
}

TEST_F(TranscribeCommand, TakesAnotherModelDictionaryAndLanguageModel) {
  EXPECT_EQ(Output("lexivox transcribe $GO --lm $TEST_DATA/turtle.lm.bin "
                   "--dict $TEST_DATA/turtle.dic"),
            "go forward ten meters\n");
  EXPECT_EQ(
      Output("cd $TEST_DATA/tidigits; lexivox transcribe dhd.2934z.raw --model "
             "hmm --lm lm/tidigits.lm.bin --dict lm/tidigits.dic"),
      "two nine three four zero\n");
}

TEST_F(TranscribeCommand, RefusesBadInputInOneLine) {
  EXPECT_THAT(Refusal("lexivox transcribe none.wav"),
              HasSubstr("none.wav: cannot open"));
  EXPECT_THAT(Refusal("touch empty.wav; lexivox transcribe empty.wav"),
              HasSubstr("empty.wav: is empty"));
  EXPECT_THAT(Refusal("seq 999 >text.mp3; lexivox transcribe text.mp3"),
              HasSubstr("text.mp3: holds no audio"));
  EXPECT_THAT(Refusal("lexivox transcribe $GO --model none"),
              HasSubstr("none: no such folder"));
  EXPECT_THAT(Refusal("lexivox transcribe $GO --lm $GO"),
              HasSubstr("goforward.raw"));
  for (const char* arguments :
       {"", "transcribe", "transcribe x --beam 0", "transcribe x --format doc",
        "transcribe x --shard 3/2", "transcribe x y --format srt"}) {
    EXPECT_THAT(Refusal(fmt::format("lexivox {}", arguments), 2),
                HasSubstr("--help"));
  }
}

TEST_F(TranscribeCommand, NeverOverwritesItsInput) {
  EXPECT_THAT(
      Refusal("cp $SENTENCE a.wav; lexivox transcribe a.wav -o ./a.wav", 2),
      HasSubstr("also an input"));
  EXPECT_THAT(
      Refusal("echo go >text; lexivox align a.wav --text text -o text", 2),
      HasSubstr("also an input"));
  Output("cmp a.wav $SENTENCE");
}

TEST_F(TranscribeCommand, NeverSucceedsWhenOutputIsLost) {
  EXPECT_THAT(Refusal("lexivox transcribe $GO >/dev/full"),
              HasSubstr("No space"));
  EXPECT_THAT(Refusal("mkfifo pipe; exec 4<>pipe 3>pipe 4<&-; "
                      "lexivox transcribe $GO >&3"),
              HasSubstr("Broken pipe"));
  EXPECT_THAT(Refusal("lexivox transcribe $GO >/dev/null; (ulimit -f 0; "
                      "lexivox transcribe $GO -o out) 2>&1 | cat >&2"),
              HasSubstr("out: cannot write"));
  EXPECT_FALSE(PathExists(Path("out")));
}

TEST_F(TranscribeCommand, ReadsPipesOtherRatesAndOneSidedStereo) {
  const std::string to_wav = "sox -R -r 16000 -e signed -b 16 $GO ";
  for (const char* rest :
       {"-t wav - 2>log | lexivox transcribe -",
        "-t flac - | lexivox transcribe -",
        "-r 48000 -t wav - remix 0 1 2>log | lexivox transcribe -",
        "-r 22050 -c 2 -t raw - | lexivox transcribe - --rate 22050 --channels "
        "2"}) {
    EXPECT_EQ(Output(to_wav + rest), "go forward ten meters\n") << rest;
  }
  const ShellResult narrow =
      Shell(to_wav + "-r 8000 a.wav; lexivox transcribe a.wav a.wav");
  EXPECT_THAT(narrow.out, HasSubstr("go forward ten meters"));
  EXPECT_THAT(narrow.err,
              testing::MatchesRegex("[^\n]*8000 Hz[^\n]*accuracy[^\n]*\n"));
  EXPECT_EQ(Output("sox -n -r 16000 none.wav trim 0 0; lexivox transcribe "
                   "none.wav --format kaldi"),
            "none\n");
}

TEST_F(TranscribeCommand, GoesThroughFfmpegOrSaysToInstallIt) {
  EXPECT_EQ(
      Output(
          "ffmpeg -v error -f lavfi -i color=s=32x32:d=3 -f s16le -ar 16000 -i "
          "$GO -c:v mpeg4 './-a $b.mp4'; lexivox transcribe -- '-a $b.mp4'"),
      "go forward ten meters\n");
  EXPECT_THAT(
      Refusal(
          "program=$(which lexivox); PATH=/none $program transcribe ./*.mp4"),
      HasSubstr("install ffmpeg"));
  EXPECT_THAT(
      Refusal(
          R"(cp $SENTENCE a.wav; printf 'ffconcat version 1.0\nfile a.wav\n' >list.m4a; lexivox transcribe list.m4a)"),
      HasSubstr("holds no audio"));
}

TEST_F(TranscribeCommand, GivesTheSameWordsForEveryLosslessEncoding) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string folder = "$SHARED/audio-formats/generated";
  const std::string heard = Output("lexivox transcribe " + folder + "/s16.wav");
  EXPECT_THAT(heard, AllOf(testing::StartsWith("he hoped there would be"),
                           HasSubstr("turnips and carrots and bruised"),
                           testing::EndsWith("fattened sauce\n")));
  std::string nine_times;
  for (int i = 0; i < 9; ++i) nine_times += heard;
  EXPECT_EQ(
      Output("for f in " + folder + "/[sf]*; do lexivox transcribe $f; done"),
      nine_times);
}

TEST_F(TranscribeCommand, GivesTheSameWithADcOffset) {
  Output(
      "sox -R $SENTENCE -r 44100 a.wav gain -30; sox -D a.wav b.wav dcshift "
      "0.25");
  const std::string plain = Output("lexivox transcribe - --format srt <a.wav");
  EXPECT_THAT(plain, HasSubstr("might even"));
  EXPECT_EQ(Output("lexivox transcribe - --format srt <b.wav"), plain);
}

TEST_F(TranscribeCommand, WarnsOfALowRateWhenItAlignsToo) {
  EXPECT_THAT(Shell("sox $SENTENCE -r 8000 a.wav; echo he might even have been "
                    "made | lexivox align a.wav --text -")
                  .err,
              HasSubstr("a.wav: is 8000 Hz audio"));
}

}  // namespace
}  // namespace lexivox
