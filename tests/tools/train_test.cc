#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class TrainCommand : public FolderTest {
 protected:
  // The five LibriVox sentences, as recordings beside texts. Returns their
  // words.
  std::string PutCorpus() const {
    const std::vector<Spoken> sentences = LibrivoxSentences();
    const int numbers[] = {870, 880, 890, 920, 930};
    for (size_t i = 0; i < sentences.size(); ++i) {
      Put(fmt::format("corpus/reader/{}.txt", i), sentences[i].text);
      Put(fmt::format("corpus/reader/{}.wav", i),
          ReadWholeFile(Sentence(numbers[i])));
    }
    return Joined(sentences).text;
  }
};

TEST_F(TrainCommand,
       MakesAFolderThatServesWithNoOtherFlagFromAFlatStartOrAModel) {
  const std::string text = PutCorpus();
  for (const std::string start : {"", "--model $STOCK/en-us"}) {
    const ShellResult result = Shell("lexivox train corpus -o model " + start);
    EXPECT_EQ(result.status, 0) << result.err;
    EXPECT_THAT(result.err,
                testing::ContainsRegex("lda 3/[0-9]+: [0-9]+ senones, [0-9]+ "
                                       "Gaussians, log-likelihood -[0-9]"));
    EXPECT_LE(
        CountWordErrors(
            text,
            Output("lexivox transcribe corpus/reader/*.wav --model model")),
        2)
        << start;
  }
}

TEST_F(TrainCommand, LeavesOutAndNamesWhatItCannotUse) {
  PutCorpus();
  Put("corpus/broken.wav", "no audio");
  Put("corpus/broken.txt", "he was");
  Put("corpus/greek.txt", "he was λόγος");
  Output(
      "cd corpus; cp $SENTENCE greek.wav; cp $SENTENCE silent.wav; sox "
      "$SENTENCE short.wav trim 0 0.3; cp reader/0.txt short.txt");
  const ShellResult result = Shell(
      "lexivox train corpus -o model --copies 0 --mmi-rounds 0 --keep stages; "
      "ls stages");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("monophones"));
  EXPECT_THAT(
      result.err,
      AllOf(HasSubstr("corpus/broken.wav"), HasSubstr("left out: λόγος"),
            HasSubstr("no text, and are left out: silent"),
            HasSubstr("fits their texts, and are left out: broken, short")));
  EXPECT_THAT(Refusal("lexivox train corpus -o corpus", 2),
              HasSubstr("holds other files"));
  EXPECT_THAT(Refusal("lexivox train model -o other"),
              HasSubstr("holds no recordings"));
}

TEST_F(TrainCommand, LearnsDigitsThatItHasNotHeard) {
  SKIP_WITHOUT_SHARED_DATA();
  Output(R"(mkdir corpus; cp $SHARED/digits/text corpus
awk -v at=$SHARED/digits '{ print $1, at "/" $2 >(NR % 5 ? "corpus/wav.scp" : "unheard") }' $SHARED/digits/wav.scp
grep -E '^(zero|one|two|three|four|five|six|seven|eight|nine)[ (]' $STOCK/cmudict-en-us.dict >dict
lexivox train corpus --dict dict -o model 2>log)");
  EXPECT_GE(std::stoi(Output("lexivox transcribe --list unheard --model model "
                             "--format kaldi | grep -cixFf corpus/text")),
            56);
}

}  // namespace
}  // namespace lexivox
