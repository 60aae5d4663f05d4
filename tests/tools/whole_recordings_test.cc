#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// Two sentences in one recording, with a TextGrid that gives each a speaker.
class WholeRecordings : public FolderTest {
 protected:
  WholeRecordings() {
    Output("mkdir c; sox " + Sentence(880) + " $SENTENCE c/talk.wav pad 0 1");
    PutGrid("He was not an ill-disposed young man.");
    Put("list.praat", R"(form List
  sentence file
endform
Read from file: file$
end = Get end time
writeInfoLine: fixed$(end, 2)
tiers = Get number of tiers
for tier to tiers
  name$ = Get tier name: tier
  at = Get interval at time: tier, 5.5
  label$ = Get label of interval: tier, at
  appendInfoLine: name$, "=", left$(label$, 8)
endfor
)");
  }

  void PutGrid(const std::string& first) const {
    Put("c/talk.TextGrid",
        R"(File type = "ooTextFile" "TextGrid" 0 7.28 <exists> 2
"IntervalTier" "Ann ""A"" Day" 0 7.28 2
0 2.99 ")" + first +
            R"(" 6.5 7 "[cough]"
"IntervalTier" "Bo" 0 7.28 1 2.99 6.28 "He might even have been made amiable himself."
)");
  }

  // The length of a grid, and what each tier has at 5.5 seconds.
  std::string TiersOf(const std::string& file) const {
    return Output("HOME=$PWD praat_nogui --run list.praat " + file);
  }
};

constexpr const char* kBosTiers =
    "Bo - utterances=He might\nBo - words=himself.\nBo - phones=S\n";

TEST_F(WholeRecordings, GetOneGridWithTiersForEachSpeaker) {
  Output(
      "lexivox align --corpus c -o out/ -j 2; lexivox align c/talk.wav --text "
      "c/talk.TextGrid -o one.TextGrid");
  EXPECT_EQ(TiersOf("out/talk.TextGrid"),
            "7.28\nAnn \"A\" Day - utterances=\nAnn \"A\" Day - words=\nAnn "
            "\"A\" Day - phones=\n" +
                std::string(kBosTiers));
  EXPECT_EQ(Get("one.TextGrid"), Get("out/talk.TextGrid"));
  EXPECT_EQ(
      Output("lexivox align c/talk.wav --text one.TextGrid --format textgrid"),
      Get("one.TextGrid"));
  const std::string piped =
      "cat c/talk.wav | lexivox align - --text c/talk.TextGrid ";
  EXPECT_THAT(Output(piped), HasSubstr(R"("speaker":"Bo")"));
  EXPECT_THAT(
      Output(piped + "--format vtt"),
      testing::ContainsRegex("00:00:03.[0-9]+ --> [^\n]*\n<v Bo>He might"));
}

TEST_F(WholeRecordings, LoseOnlyTheWordsOfAnIntervalThatFails) {
  PutGrid("Turn off the kitchen lamp.");
  for (const std::string flag : {"", " --resume"}) {
    const ShellResult result = Shell("lexivox align --corpus c -o out/" + flag);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("c/talk.TextGrid:3: mismatch"));
  }
  EXPECT_THAT(TiersOf("out/talk.TextGrid"), HasSubstr(kBosTiers));
  EXPECT_THAT(Get("out/talk.TextGrid"),
              HasSubstr("Turn off the kitchen lamp."));
}

TEST_F(WholeRecordings, GiveEachSpeakerTheirOwnChannel) {
  Output("sox $SENTENCE late.wav pad 2.2 1.8; sox -M " + Sentence(880) +
         " late.wav c/talk.wav; sox c/talk.wav -c 1 mixed.wav; sed -i 's/ 2.99 "
         "6.28/ 2.2 5.49/' c/*Grid");
  const std::string flags = " --text c/talk.TextGrid --format ctm";
  EXPECT_EQ(Output("lexivox align c/talk.wav" + flags + " | wc -l"), "15\n");
  EXPECT_THAT(Shell("lexivox align mixed.wav" + flags).err,
              HasSubstr("not spoken"));
}

TEST_F(WholeRecordings, JoinKaldisSegmentsOnlyOnRequest) {
  Put("c/wav.scp", "talk talk.wav\n");
  Put("c/segments", "b talk 2.99 6.28\na talk 0 2.99\nc talk 3 6.2\n");
  Put("c/utt2spk", "a Ann\nb Bo\nc Bo\n");
  Put("c/text",
      "a he was not an ill disposed young man\nb He might even have been made "
      "amiable himself.\n"
      "c he might even have been made amiable himself\n");
  EXPECT_EQ(
      Output("lexivox align --corpus c -o parts/ >report; ls parts | xargs"),
      "a.TextGrid b.TextGrid c.TextGrid\n");
  Output("lexivox align --corpus c -o out/ --whole-recordings");
  EXPECT_THAT(
      TiersOf("out/talk.TextGrid"),
      AllOf(HasSubstr(kBosTiers), HasSubstr("Bo(2) - words=himself\n")));
}

TEST_F(WholeRecordings, AreReadOnlyAFewTimesHoweverManySegmentsAndSpeakers) {
  EXPECT_LE(
      std::stoi(Output(
          R"(sox $SENTENCE c/long.wav repeat 29; echo r long.wav >c/wav.scp
for i in $(seq 29 -1 0); do
  awk -v i=$i 'BEGIN { print i, "r", 3.29 * i, 3.29 * i + 3.29 }' >>c/segments
  echo $i he might even have been made amiable himself >>c/text; echo $i s$((i / 2)) >>c/utt2spk
done
lexivox align $SENTENCE --text c/talk.TextGrid >/dev/null 2>&1 || true
bytes=$(bash -c 'lexivox align --corpus c -o out/ >report && sed -n "s/rchar: //p" /proc/$$/io')
echo $((bytes / $(stat -c %s c/long.wav))))")),
      3);
}

TEST_F(WholeRecordings, AreTranscriptsToTrainAndAdaptWith) {
  EXPECT_THAT(
      Shell("lexivox train c --letters --copies 0 --mmi-rounds 0 -o model").err,
      AllOf(HasSubstr("2 recordings, 0.1 minutes"),
            HasSubstr("not for words: [cough]"), HasSubstr("(0 of 15)")));
  EXPECT_THAT(Shell("lexivox adapt c -o adapted --hold-back 0").err,
              HasSubstr("2 of 2 recordings fit"));
}

TEST_F(WholeRecordings, AreNotWrittenUnderTheNameOfAnotherFormat) {
  for (const std::string command :
       {"align c/talk.wav --text c/talk.TextGrid -o a.eaf",
        "align --corpus c -o a.EAF", "transcribe c/talk.wav -o a.docx"})
    EXPECT_THAT(Refusal("lexivox " + command, 2), HasSubstr("cannot write ."));
  EXPECT_EQ(Output("ls | xargs"), "c list.praat\n");
}

}  // namespace
}  // namespace lexivox
