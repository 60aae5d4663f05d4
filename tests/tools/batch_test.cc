#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Batches : public FolderTest {
 protected:
  Batches() {
    Output(
        "mkdir set; for n in 880 890 930; do cp $TEST_DATA/librivox/*$n.wav "
        "set/$n.wav; done; cp $GO 'set/go on.raw'");
    Put("set/wav.scp", "a 890.wav\ngo on.raw\nb set/880.wav\n930.wav\n");
    Put("set/utt2spk", "a reader\nb reader\n930 reader\ngo_on other\n");
  }

  const std::string command_ =
      "lexivox transcribe --list set/wav.scp --utt2spk set/utt2spk --format "
      "kaldi ";
};

TEST_F(Batches, DoNotDependOnThreads) {
  const std::string command =
      command_ + "--lm $TEST_DATA/turtle.lm.bin --dict $TEST_DATA/turtle.dic ";
  EXPECT_EQ(Output(command + "| tee one | cut -d' ' -f1"),
            "a\ngo_on\nb\n930\n");
  EXPECT_EQ(Output(command + "-j 3"), Get("one"));
}

TEST_F(Batches, KeepEachSpeakerInOneShard) {
  EXPECT_EQ(Output(command_ + "--shard 1/3 | cut -d' ' -f1"), "a\nb\n930\n");
  EXPECT_EQ(Output(command_ + "--shard 2/3"), "go_on go forward ten meters\n");
  EXPECT_EQ(Output(command_ + "--shard 3/3"), "");
}

TEST_F(Batches, ResumeAfterAKillWithTheSameResults) {
  Output(command_ + "--output whole/");
  // The run stalls on a pipe in place of the speaker's second recording.
  Output("mv set/880.wav .; mkfifo set/880.wav\n" + command_ +
         "-o parts/ & exec 3>set/880.wav; head -c 60000 880.wav >&3; kill -9 "
         "$!; wait $! 2>log || true; mv 880.wav set");
  EXPECT_EQ(Output("ls -A parts"), "a.txt\n");
  EXPECT_EQ(Output("ln parts/a.txt kept; " + command_ +
                   "-o parts/ --resume; diff -r whole parts; stat -c %h kept"),
            "2\n");
}

TEST_F(Batches, GoOnPastBadEntriesAndNeverRunCommands) {
  Put("list", "x none.wav\ny touch ran |\nz set/go on.raw\n");
  const ShellResult result = Shell("lexivox transcribe --list list");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out, "go forward ten meters\n");
  EXPECT_THAT(result.err, AllOf(HasSubstr("list:1: there is no file none.wav"),
                                HasSubstr("list:2: the entry is a command")));
  EXPECT_FALSE(PathExists(Path("ran")));
}

TEST_F(Batches, KeepResultsApartAndInsideTheFolder) {
  Put("list", "x set/go on.raw\nx set/930.wav\n../x set/go on.raw\n");
  const ShellResult result = Shell(
      "lexivox transcribe --list list -o out/; LC_ALL=C ls -A out; cat "
      "out/x.txt");
  EXPECT_EQ(result.out,
            "%2E.%2Fx.txt\nx-2.txt\nx.txt\ngo forward ten meters\n");
  EXPECT_THAT(result.err, HasSubstr("'x-2'"));
}

TEST_F(Batches, ShowProgressOnATerminal) {
  EXPECT_THAT(
      Output(
          "for i in $(seq 12); do echo $i set/890.wav; done >list; script -qec "
          "'lexivox transcribe --list list --beam 200 -o out' /dev/null"),
      testing::ContainsRegex("#.*%  [0-9]+:[0-9][0-9] left"));
}

TEST_F(Batches, HearASpeakersLaterRecordingsFirstWhenAccurate) {
  const std::string accurate =
      "lexivox transcribe --preset accurate --format jsonl --nbest 2 --utt2spk "
      "speakers --list list ";
  Put("speakers", "a s\nb s\nc s\n");
  Put("list", "a set/930.wav\n");
  const std::string alone = Output(accurate + "2>log");
  Put("list", "a set/930.wav\nb none.wav\nc set/880.wav\n");
  const ShellResult whole = Shell(accurate + "-o out/");
  EXPECT_EQ(std::count(whole.err.begin(), whole.err.end(), '\n'), 1);
  const std::string first = Get("out/a.jsonl");
  EXPECT_THAT(first, HasSubstr("even have been made"));
  EXPECT_NE(first, alone);
  Shell("rm out/a.jsonl; " + accurate + "-o out/ --resume");
  EXPECT_EQ(Get("out/a.jsonl"), first);
}

TEST_F(Batches, DecodeSegmentsAsIfTheyWereFilesInAnyOrder) {
  Output(
      "sox set/880.wav long.flac pad 0 40; sox long.flac set/930.wav "
      "both.flac; sox both.flac u1.wav trim 43 2.5; sox both.flac u2.wav trim "
      "0.1 2.9; sox both.flac u3.wav trim 2");
  Put("list", "rec both.flac\n");
  Put("segments", "u1 rec 43 45.5\nu2 rec 0.1 3\nu3 rec 2 -1\n");
  Put("speakers", "u1 s\nu2 s\nu3 t\n");
  const std::string flags = " --utt2spk speakers --format ctm";
  EXPECT_EQ(
      Output("lexivox transcribe --list list --segments segments -j 2" + flags),
      Output("lexivox transcribe u?.wav" + flags));
  Put("segments", "a none 0 1\nb rec 99 100\nc rec 43 99\n");
  const ShellResult result = Shell(
      "lexivox transcribe --list list --segments segments --format kaldi");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::StartsWith("c he might"));
  EXPECT_THAT(
      result.err,
      AllOf(HasSubstr("segments:1: the list has no recording 'none'"),
            HasSubstr("'b': starts after"), HasSubstr("'c': goes past")));
}

TEST_F(Batches, TakeFileNamesAsBytesAndBarePathsWithSpaces) {
  for (const char* name :
       {"e\u0301.raw", "9.41\u202FAM.raw", "latin\xe9.raw", "soft\u00AD.raw",
        "old a.raw", "# 1.raw", "u\u0308.raw"})
    Put(std::string("names/") + name, ReadWholeFile(TestData("goforward.raw")));
  Output("cd names; ls >../list; head -c 2000 $GO >a.raw; mv ../list .");
  EXPECT_EQ(Output("lexivox transcribe --list names/list | uniq -c | xargs"),
            "7 go forward ten meters\n");
  // Typed lists, in UTF-8 and in Windows-1252, name the same files otherwise.
  for (const char* list : {"x\u00A0\u00FC.raw\n", "x \xfc.raw\n"}) {
    Put("names/list", list);
    EXPECT_EQ(Output("lexivox transcribe --list names/list --format kaldi"),
              "x go forward ten meters\n");
  }
}

TEST_F(Batches, CreateNoFolderWhenTheyAreRefused) {
  Refusal("lexivox transcribe $SENTENCE --grammar mistyped -o results/");
  Refusal("lexivox align $SENTENCE --text mistyped -o results/");
  EXPECT_FALSE(PathExists(Path("results")));
}

}  // namespace
}  // namespace lexivox
