#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Limits : public FolderTest {
 protected:
  // What lexivox says within 1 GB and 20 s, after `setup`.
  std::string QuickRefusal(const std::string& setup,
                           const std::string& arguments) const {
    return Refusal(
        "poke() { printf \"$3\" | dd of=$1 bs=1 seek=$2 conv=notrunc "
        "status=none; }\n" +
        setup + "\nulimit -v 1000000; timeout 20 lexivox " + arguments);
  }
};

TEST_F(Limits, OfAudioAreRefusedByName) {
  EXPECT_THAT(
      QuickRefusal(R"(cp $SENTENCE a.wav; poke a.wav 24 '\xff\xff\xff\x7f')",
                   "transcribe a.wav"),
      HasSubstr("outside 1000 to 768000 Hz"));
  EXPECT_THAT(
      QuickRefusal("sox -n -c 300 -b 16 a.wav trim 0 0.01", "transcribe a.wav"),
      HasSubstr("300 channels"));
}

TEST_F(Limits, OfTextAreRefusedByName) {
  EXPECT_THAT(
      QuickRefusal(
          R"((echo '\data\'; for n in $(seq 17); do echo ngram $n=1; done) >lm)",
          "lm score --lm lm"),
      HasSubstr("lm:18: expected a whole number from 0 to 16"));
  EXPECT_THAT(QuickRefusal("head -c 17000000 /dev/zero | tr '\\0' a >long",
                           "transcribe $GO --phrases long"),
              HasSubstr("long:1: the line is longer"));
  Put("deep", "public <a> = " + std::string(100000, '('));
  EXPECT_THAT(QuickRefusal("", "transcribe $GO --grammar deep"),
              HasSubstr("nest deeper"));
  EXPECT_THAT(
      QuickRefusal(
          R"sh((echo 'public <0> = <1>; <40> = go;'; for n in $(seq 39); do echo "<$n> = <$((n + 1))> <$((n + 1))>;"; done) >wide)sh",
          "transcribe $GO --grammar wide"),
      HasSubstr("expands to more than the limit"));
}

TEST_F(Limits, ALyingHeaderAllocatesNothing) {
  EXPECT_THAT(
      QuickRefusal(
          R"(cp $TEST_DATA/turtle.lm.bin lm; poke lm 20 '\xff\xff\xff\x00')",
          "lm score --lm lm"),
      HasSubstr("lm: byte"));
  EXPECT_THAT(
      QuickRefusal(
          R"(echo 0 | fstcompile >a.fst; poke a.fst 50 '\xff\xff\xff\x7f')",
          "lattice nbest a.fst"),
      HasSubstr("shorter than its header"));
  EXPECT_THAT(
      QuickRefusal(
          R"(printf 'N=4000000000 L=4000000000\nI=3999999999\n' >a.slf)",
          "lattice nbest a.slf"),
      HasSubstr("a.slf:2"));
}

TEST_F(Limits, TwoProcessesMayCompileTheSameCache) {
  EXPECT_EQ(Output(R"(export XDG_CACHE_HOME=$PWD
run() { lexivox transcribe $GO --lm $TEST_DATA/turtle.lm.bin --dict $TEST_DATA/turtle.dic; }
run >first & run >second; wait $!; cat first second; run; ls -A lexivox | cut -d- -f1 | xargs)"),
            "go forward ten meters\ngo forward ten meters\ngo forward ten "
            "meters\nacoustic dictionary dictionary graph\n");
}

TEST_F(Limits, ADamagedMp3GetsOurWarningAndNoLibrarysNoise) {
  const ShellResult result = Shell(
      "ffmpeg -v error -i $SENTENCE a.mp3; head -c 5000 a.mp3 >cut.mp3; "
      "lexivox transcribe cut.mp3");
  EXPECT_THAT(result.out, HasSubstr("he might"));
  EXPECT_THAT(Shell("(head -c 4000 a.mp3; head -c 3000 $GO; tail -c 4000 "
                    "a.mp3) >hole.mp3; lexivox transcribe hole.mp3")
                  .err,
              testing::MatchesRegex("(lexivox: [^\n]*\n)*"));
  EXPECT_THAT(
      result.err,
      testing::MatchesRegex("lexivox: warning: cut.mp3: is cut short[^\n]*\n"));
}

TEST_F(Limits, EverySubcommandsHelpHasAnExample) {
  for (const std::string command :
       {"transcribe", "listen", "align", "graph build", "graph info", "train",
        "lm score", "lm convert", "lm train", "lattice nbest",
        "lattice rescore", "lattice tag", "lattice draw", "tagger train",
        "tagger eval"})
    EXPECT_THAT(Output("lexivox " + command + " --help"),
                testing::ContainsRegex("Example:\n.*lexivox " + command));
}

TEST_F(Limits, OfUnpackedTextAreNamedBeforeMemoryRunsOut) {
  EXPECT_THAT(Refusal("head -c 16777216 /dev/zero | gzip >part; for i in $(seq "
                      "513); do cat part; done >a.gz\n"
                      "ulimit -v 1000000; lexivox lm train a.gz"),
              HasSubstr("a.gz: holds more than the limit of 8 GiB"));
}

}  // namespace
}  // namespace lexivox
