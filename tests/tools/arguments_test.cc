#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using Arguments = FolderTest;

TEST_F(Arguments, WithAnEmptyValueNeverTakeTheNextOne) {
  for (const char* command :
       {"transcribe", "listen", "align", "train", "lm train", "lm convert",
        "graph build", "lattice nbest", "tagger train"})
    EXPECT_THAT(Refusal(fmt::format("lexivox {} --output= a b", command), 2),
                HasSubstr("--output: is empty"));
  EXPECT_THAT(Refusal("lexivox transcribe --lattices= a b", 2),
              HasSubstr("--lattices: is empty"));
}

TEST_F(Arguments, AfterTwoDashesAreFiles) {
  EXPECT_EQ(
      Output(
          "for f in a.raw -b.raw ++; do cp $GO ./$f; done; lexivox transcribe "
          "--rate 16000 --format kaldi a.raw -- -b.raw ++ | cut -d' ' -f1"),
      "a\n-b\n++\n");
}

TEST_F(Arguments, ThatAreMistypedGetASuggestion) {
  for (const auto& [typed, meant] :
       {std::pair("transcibe a.wav", "transcribe"),
        {"lm trian a", "train"},
        {"transcribe a --fromat srt", "--format"},
        {"transcribe a -output x", "--output"},
        {"align --txt=a", "--text"},
        {"transcribe --split a", "--split-channels"}})
    EXPECT_THAT(Refusal(fmt::format("lexivox {}", typed), 2),
                HasSubstr(fmt::format("did you mean {}?", meant)));
  EXPECT_THAT(Refusal("lexivox zzzzz", 2),
              HasSubstr("there is no command 'zzzzz'; see --help"));
}

TEST_F(Arguments, NameTheFormatAndTheCompressionByExtension) {
  Output(
      "for name in a.SRT a.vtt a.TextGrid a.ctm a.jsonl.gz a.txt a.doc; do "
      "lexivox transcribe $GO -o $name; done; lexivox transcribe $GO -o b.srt "
      "--format text");
  EXPECT_THAT(Get("a.SRT"), testing::StartsWith("1\n00:00:00,"));
  EXPECT_THAT(Get("a.vtt"), testing::StartsWith("WEBVTT"));
  EXPECT_THAT(Get("a.TextGrid"), testing::StartsWith("File type"));
  EXPECT_THAT(Get("a.ctm"), testing::StartsWith("goforward 1 "));
  EXPECT_THAT(Output("gzip -dc a.jsonl.gz"), HasSubstr("\"conf\":"));
  EXPECT_EQ(Output("cat a.txt a.doc b.srt | uniq"), "go forward ten meters\n");
  Output(
      "lexivox align $GO --text a.txt -o c.txt; lexivox align $GO --text a.txt "
      "-o c.srt");
  EXPECT_THAT(Get("c.txt"), testing::StartsWith("{"));
  EXPECT_THAT(Get("c.srt"), HasSubstr("-->"));
  EXPECT_EQ(Output("lexivox graph build --phrases a.txt -o N.fst.gz >log; gzip "
                   "-t N.fst.gz; lexivox transcribe $GO --graph N.fst.gz"),
            "go forward ten meters\n");
}

TEST_F(Arguments, NeverLetAnyCommandOverwriteAnInput) {
  Put("go.txt", "go forward ten meters\n");
  Put("a.lat", "id\n0 1 go 1,1,1\n1\n");
  Put("list", "go go.raw\nbad a.lat\n");
  Output(
      "cp $GO go.raw; ln -s go.txt link; lexivox lm train go.txt -o a.arpa; cp "
      "-r $TEST_DATA/an4_ci_cont m; mkdir keep; cp go.txt keep/G.fst; "
      "files=$(ls); mkdir copy; cp -r $files copy");
  for (const char* command :
       {"lm convert --lm a.arpa -o a.arpa",
        "lm convert --lm a.arpa --vocab go.txt -o link",
        "lm score --lm a.arpa -o go.txt <go.txt",
        "lattice nbest a.lat -o a.lat",
        "graph build --phrases go.txt -o go.txt",
        "graph build --phrases keep/G.fst --keep keep -o N.fst >/dev/null",
        "transcribe --list list -o list", "transcribe --list list -o a.lat",
        "transcribe go.raw --phrases go.txt -o ./",
        "transcribe go.raw --model m -o m/mdef",
        "listen - --add-dict go.txt -o go.txt",
        "tagger train go.txt -o go.txt"}) {
    const ShellResult result = Shell(fmt::format("lexivox {}", command));
    EXPECT_NE(result.status, 0) << command;
    EXPECT_THAT(result.err, HasSubstr("is also an input")) << command;
  }
  EXPECT_THAT(Refusal("lexivox transcribe go.raw --profile p -o ./p", 2),
              HasSubstr("also the profile"));
  Output(
      "for f in go.txt go.raw a.arpa a.lat m/mdef keep/G.fst; do cmp $f "
      "copy/$f; done");
}

TEST_F(Arguments, NeverLetAFileThatAnInputNamesBeOverwritten) {
  Put("part.gram", "#JSGF V1.0;\ngrammar part;\npublic <far> = ten meters;\n");
  Put("main.gram",
      "#JSGF V1.0;\ngrammar main;\nimport <part.far>;\n"
      "public <go> = go forward <far>;\n");
  Put("go.txt", "go forward ten meters\n");
  Output(
      "lexivox lm train go.txt -o old.arpa; cp old.arpa new.arpa; cp part.gram "
      "copy; cp $GO go.raw; lexivox transcribe go.raw --lm old.arpa --lattices "
      ".");
  for (const char* command :
       {"transcribe go.raw --grammar main.gram -o part.gram",
        "graph build --grammar main.gram -o part.gram",
        "lattice rescore go.fst --lm new.arpa -o old.arpa"})
    EXPECT_THAT(Shell(fmt::format("lexivox {}", command)).err,
                HasSubstr("is also an input"))
        << command;
  Output("cmp part.gram copy; cmp old.arpa new.arpa");
}

TEST_F(Arguments, NeverPutResultsOverARecording) {
  Output(
      "cp $SENTENCE a.wav; cp $GO a.raw; ffmpeg -v error -i a.wav a.m4a; "
      "ffmpeg -v error -i a.wav -id3v2_version 0 -f mp3 a; for kind in voc "
      "ircam tta; do ffmpeg -v error -i a.wav a.$kind; done");
  for (const std::string name :
       {"a.wav", "a.raw", "a.m4a", "a", "a.voc", "a.ircam", "a.tta"})
    EXPECT_THAT(Refusal("lexivox transcribe -o " + name + " $GO", 2),
                HasSubstr(name + ": is a recording"));
  EXPECT_EQ(Output("echo 'FORM an earlier result' >text; lexivox transcribe "
                   "$GO --format text -o text; cat text"),
            "go forward ten meters\n");
}

TEST_F(Arguments, OfTheSlurmScriptCoverEachShardOnceInAnyArray) {
  for (const auto& [tasks, last] :
       {std::pair("3 4 5", 5), {"3 7 11", 11}, {"9 3 4", 9}}) {
    EXPECT_EQ(
        Output(fmt::format(
            "export LEXIVOX=echo SLURM_ARRAY_JOB_ID=1 SLURM_ARRAY_TASK_MIN=3 "
            "SLURM_ARRAY_TASK_MAX={1} SLURM_ARRAY_TASK_COUNT=3\n"
            "for task in {0} {0}; do SLURM_ARRAY_TASK_ID=$task "
            "$SOURCE/tools/scripts/slurm-transcribe.sh; done | cut -d' ' -f3 | "
            "xargs",
            tasks, last)),
        "1/3 2/3 3/3 1/3 2/3 3/3\n");
  }
}

}  // namespace

}  // namespace lexivox
