#include "base/text_reader.h"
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
  Put("corpus/greek.txt", "λόγος");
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
      AllOf(HasSubstr("corpus/broken.wav"), HasSubstr("unknown speech: λόγος"),
            HasSubstr("no text, and are left out: silent"),
            HasSubstr("do not fit their texts, and are left out: short")));
  EXPECT_EQ(Output("cut -f1 model/left-out.tsv | xargs"),
            "id broken greek silent short\n");
  EXPECT_THAT(Refusal("lexivox train corpus -o corpus", 2),
              HasSubstr("holds other files"));
  EXPECT_THAT(Refusal("lexivox train model -o other"),
              HasSubstr("holds no recordings"));
}

TEST_F(TrainCommand, TakesTheLettersOfAnotherScriptForPhones) {
  PutCorpus();
  Output(
      "LC_ALL=C.UTF-8 sed -i "
      "'y/abcdefghijklmnopqrstuvwxyz/абцдефгхийклмнопщрстувшжыз/' "
      "corpus/reader/*.txt");
  EXPECT_THAT(Shell("lexivox train corpus -o model --copies 0").err,
              HasSubstr("letters serve as phones"));
  EXPECT_EQ(Output("lexivox transcribe $SENTENCE --model model"),
            Get("corpus/reader/4.txt") + "\n");
}

TEST_F(TrainCommand, LeavesTheOldModelWholeWhenKilledAndResumesToTheSameOne) {
  PutCorpus();
  Output(R"(lexivox train corpus -o whole 2>log
cp -r $SOURCE/tests/stored/model-1 model; echo mine >model/notes; cp -r model old
lexivox train corpus -o model 2>log &
until [[ -e model.unfinished/checkpoint ]]; do sleep 0.01; done
kill -STOP $!
lexivox train corpus -o model 2>second || true
{ kill -KILL $!; wait $! || true; } 2>log
diff -r old model)");
  EXPECT_THAT(Get("second"), HasSubstr("another process is making this model"));
  EXPECT_THAT(Refusal("lexivox train corpus -o model --resume --copies 1 2>&1 "
                      "| tail -1 >&2"),
              HasSubstr("was begun with other"));
  EXPECT_THAT(Shell("lexivox train corpus -o model --resume").err,
              HasSubstr("resuming after the stage"));
  EXPECT_EQ(Output("diff -qr whole model || true; ls -d model*"),
            "Only in model: notes\nmodel\n");
}

TEST_F(TrainCommand, ReplacesAModelWithoutTouchingAnythingElseInItsFolder) {
  PutCorpus();
  const std::string train =
      "lexivox train corpus --letters --copies 0 --mmi-rounds 0 -o model 2>log";
  // A folder that keeps its inode and its time of change has not been moved or
  // copied, so a disk that is mounted there stays too.
  const std::string mine = "stat -c '%n %i %z' model/mine model/mine/* model/a";
  Output(R"(cp -r $SOURCE/tests/stored/model-1 model; cp -r corpus model/mine
echo mine >model/a; echo stale >model/adaptation.lxad
mkdir -p model.unfinished/{old,model/b}; touch model.unfinished/{lock,old/c,model/b/d})");
  const std::string before = Output(mine);
  Output(train);
  EXPECT_EQ(Output(mine), before);
  EXPECT_FALSE(PathExists(Path("model/adaptation.lxad")));
  EXPECT_EQ(Output("find model.unfinished -type f | sort"),
            "model.unfinished/model/b/d\nmodel.unfinished/old/c\n");
  EXPECT_THAT(Output("lexivox transcribe $SENTENCE --model model"),
              HasSubstr("amiable himself"));
}

TEST_F(TrainCommand, KeepsARecordingWithAWordThatHasNoPhones) {
  PutCorpus();
  Output("sed -i 's/amiable/любезным/' corpus/reader/4.txt");
  const ShellResult result =
      Shell("lexivox train corpus --copies 0 --mmi-rounds 0 -o model");
  EXPECT_THAT(result.err, AllOf(HasSubstr("unknown speech: любезным"),
                                HasSubstr("(1 of 71)")));
  EXPECT_FALSE(PathExists(Path("model/left-out.tsv")));
}

TEST_F(TrainCommand, ResumesWithItsStagesWithinItsFolder) {
  PutCorpus();
  const std::string train =
      "lexivox train corpus --letters --copies 0 --mmi-rounds 0 -o model "
      "--keep model/stages";
  Output("mkdir -p model/stages; touch model/stages/lda; ! " + train +
         " 2>log; rm model/stages/lda");
  EXPECT_THAT(Shell(train + " --resume").err,
              HasSubstr("resuming after the stage copies"));
  EXPECT_TRUE(PathExists(Path("model/acoustic.lxam")));
}

// The first sentences of the read speech, as one recording with one line of
// text.
class LongRecording : public FolderTest {
 protected:
  void SetUp() override {
    SKIP_WITHOUT_SHARED_DATA();
    Output(R"(mkdir corpus; set=$SHARED/librispeech-unseen
head -20 $set/wav.scp | awk -v at=$set '{ print $1, at "/" $2 }' >parts
sox $(cut -d' ' -f2 parts) corpus/a.wav
awk 'NR == FNR { own[$1]; next } $1 in own { $1 = ""; printf "%s", $0 }' parts $set/text >corpus/a.txt)");
  }

  static constexpr const char* kTrain =
      "lexivox train corpus --copies 0 --mmi-rounds 0 --hold-back 0 -o model ";
};

TEST_F(LongRecording, IsCutAndLearnedFromAFlatStartOrWithAModel) {
  for (const std::string start :
       {"--letters", "--model $SOURCE/models/en-us"}) {
    const ShellResult result = Shell(kTrain + start);
    EXPECT_THAT(result.err, AllOf(HasSubstr("a.wav: cut into"),
                                  testing::Not(HasSubstr("poorly"))));
    EXPECT_LE(CountWordErrors(
                  LowerCase(Get("corpus/a.txt")),
                  Output("lexivox transcribe --list parts --model model")),
              SplitFields(Get("corpus/a.txt")).size() / 20)
        << start;
  }
}

TEST_F(LongRecording, IsWarnedOfIfItsTextIsAnother) {
  Output("tr ' ' '\\n' <corpus/a.txt | tac >other; mv other corpus/a.txt");
  EXPECT_THAT(Shell(kTrain + std::string("--letters")).err,
              HasSubstr("warning: corpus/a.wav: fits its text poorly"));
}

TEST_F(TrainCommand, PutsTheModelInTheWorkingFolder) {
  PutCorpus();
  EXPECT_EQ(Output("mkdir model; cd model; lexivox train ../corpus --letters "
                   "--copies 0 --mmi-rounds 0 -o . 2>../log; ls *.lxam"),
            "acoustic.lxam\n");
}

TEST_F(TrainCommand, ChangesNothingWhenItIsRefused) {
  PutCorpus();
  // The file stops the run at that stage.
  Output(
      "mkdir stages; touch stages/triphones; echo he Q >odd.dict; "
      "! lexivox train corpus --copies 0 -o model --keep stages 2>log");
  const std::string all = "find . | sort; cksum model.unfinished/*";
  const std::string before = Output(all);
  for (const std::string command :
       {"train corpus --dict mistyped.dict --keep new -o model",
        "train corpus --dict $STOCK/cmudict-en-us.dict --model none -o model",
        "train corpus --dict odd.dict --model $STOCK/en-us -o model",
        "train corpus --keep log/stages -o model",
        "train corpus --dict mistyped.dict -o new/folder/model",
        "adapt corpus --model mistyped -o model"}) {
    EXPECT_EQ(Shell("lexivox " + command).status, 1) << command;
    EXPECT_EQ(Output(all), before) << command;
  }
  EXPECT_THAT(Shell("lexivox train corpus --copies 0 -o model --resume").err,
              HasSubstr("resuming after the stage monophones"));
}

TEST_F(TrainCommand, AdaptsOursAndSphinxsModelsToAnOddChannel) {
  const std::string text = PutCorpus();
  Output(
      "for file in corpus/reader/*.wav; do sox -R $file odd.wav pitch 300 sinc "
      "400-3000; mv odd.wav $file; done");
  for (const std::string model : {"$SOURCE/models/en-us", "$STOCK/en-us"}) {
    EXPECT_THAT(
        Shell("lexivox adapt corpus -o model --model " + model).err,
        testing::ContainsRegex(
            "word errors on 1 held-back recording: .* before, .* after\n$"));
    const std::string decode =
        "lexivox transcribe corpus/reader/*.wav --model ";
    EXPECT_LT(CountWordErrors(text, Output(decode + "model")),
              CountWordErrors(text, Output(decode + model)) * 3 / 4)
        << model;
  }
}

TEST_F(TrainCommand, DoesNoHarmByAdaptingToASecondOfAnotherVoice) {
  const std::string text = PutCorpus();
  Output(
      "mkdir few; cp $TEST_DATA/cards/001.wav few; echo ten of clubs "
      ">few/001.txt; lexivox adapt few -o model 2>log");
  const std::string decode = "lexivox transcribe corpus/reader/*.wav";
  EXPECT_LE(CountWordErrors(text, Output(decode + " --model model")),
            CountWordErrors(text, Output(decode)));
}

// Four in five of the digits are the corpus.
class DigitCorpus : public FolderTest {
 protected:
  void SetUp() override {
    SKIP_WITHOUT_SHARED_DATA();
    Output(R"(mkdir corpus; cp $SHARED/digits/text corpus
awk -v at=$SHARED/digits '{ print $1, at "/" $2 >(NR % 5 ? "corpus/wav.scp" : "unheard") }' $SHARED/digits/wav.scp)");
  }

  int NumWrong(const std::string& flags) const {
    return 60 - std::stoi(
                    Output("lexivox transcribe --list unheard --format kaldi " +
                           flags + " 2>log | grep -cixFf corpus/text"));
  }
};

TEST_F(DigitCorpus, IsLearnedWithADictionaryOrByLetters) {
  Output(
      "grep -E '^(zero|one|two|three|four|five|six|seven|eight|nine)[ (]' "
      "$STOCK/cmudict-en-us.dict >dict");
  for (const std::string phones : {"--dict dict", "--letters"}) {
    Output("lexivox train corpus -o model 2>log " + phones);
    EXPECT_LE(NumWrong("--model model"), 4) << phones;
  }
}

TEST_F(DigitCorpus, HalvesTheDefaultModelsErrors) {
  Output("lexivox adapt corpus -o model 2>log");
  const std::string flags = "--no-reject --grammar $SHARED/digits/digit.gram";
  EXPECT_LE(2 * NumWrong(flags + " --model model"), NumWrong(flags));
}

}  // namespace
}  // namespace lexivox
