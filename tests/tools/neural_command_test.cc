#include "tests/support/neural_models.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

constexpr const char* kAmiable =
    "he might even have been made amiable himself\n";

class NeuralCommand : public FolderTest {
 protected:
  NeuralCommand() { Output("ln -s '" + TinyEncoderFolder() + "' encoder"); }
};

TEST_F(NeuralCommand, TranscribesListensAndGivesLattices) {
  EXPECT_EQ(Output("lexivox transcribe $SENTENCE --model neural-tiny "
                   "--lattices . --lattice-format slf"),
            kAmiable);
  EXPECT_THAT(Output("lexivox lattice nbest *.slf -n 1"), HasSubstr(kAmiable));
  EXPECT_EQ(Output("lexivox listen - --model neural-tiny --encoder encoder "
                   "<$SENTENCE"),
            kAmiable);
  EXPECT_THAT(
      Output("lexivox transcribe $GO --model neural-tiny --nbest 2 "
             "--format jsonl"),
      AllOf(HasSubstr("\"conf\":0.9"), HasSubstr("\"alternatives\":[{")));
}

TEST_F(NeuralCommand, AlignsAndMarksWhatIsNotSpoken) {
  Put("text",
      "He might even have been made, purple elephants, amiable himself.");
  const ShellResult result =
      Shell("lexivox align $SENTENCE --text text --model neural-tiny");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("purple elephants"));
  EXPECT_THAT(result.out, AllOf(HasSubstr("\"himself"), HasSubstr("\"F\"")));
  Put("text", "Go forward ten meters, and then turn round quickly.");
  EXPECT_THAT(
      Refusal("lexivox align $SENTENCE --text text --model neural-tiny"),
      HasSubstr("mismatch"));
}

TEST_F(NeuralCommand, SearchesAStaticGraphOfItsOwn) {
  Shell(
      "lexivox graph build --model neural-tiny --grammar "
      "$TEST_DATA/goforward.gram -o N.fst");
  for (const std::string command : {"transcribe $GO", "listen - <$GO"})
    EXPECT_EQ(
        Output("lexivox " + command + " --model neural-tiny --graph N.fst"),
        "go forward ten meters\n");
  EXPECT_THAT(Refusal("lexivox transcribe $GO --graph N.fst"),
              HasSubstr("built for the acoustic model neural-tiny"));
}

TEST_F(NeuralCommand, RefusesWhatDoesNotSuitIt) {
  EXPECT_THAT(
      Refusal("lexivox transcribe $GO --model neural --encoder encoder"),
      HasSubstr("name a folder with openai/whisper-base"));
  EXPECT_THAT(Refusal("lexivox transcribe $GO --model neural --encoder ."),
              HasSubstr("has no model.safetensors"));
  EXPECT_THAT(Refusal("lexivox transcribe $GO --encoder encoder"),
              HasSubstr("a GMM has no use for"));
  EXPECT_THAT(
      Refusal("lexivox transcribe $GO --model neural-tiny --profile p", 2),
      HasSubstr("--profile needs a GMM"));
  EXPECT_THAT(Refusal("lexivox model get nueral", 2), HasSubstr("is no model"));
}

TEST_F(NeuralCommand, TakesAModelInAFolderOfItsNameFirst) {
  Output("mkdir neural-tiny; lexivox transcribe $GO --model neural-tiny");
  Output("ln -s $SOURCE/models/en-us neural");
  EXPECT_EQ(Output("HF_HUB_OFFLINE=1 lexivox transcribe $GO --model neural"),
            "go forward ten meters\n");
}

TEST_F(NeuralCommand, IsSuggestedOnceOnATerminalForDoubtfulWords) {
  Output("sox " + Sentence(870) + " backwards.wav reverse");
  const auto on_terminal = [&](const std::string& files) {
    return Output("script -qec \"lexivox transcribe " + files +
                  "\" /dev/null | grep -c -e '--model neural' || true");
  };
  EXPECT_EQ(on_terminal("backwards.wav ./backwards.wav"), "1\n");
  EXPECT_EQ(on_terminal("$SENTENCE"), "0\n");
  EXPECT_NE(Output("lexivox transcribe backwards.wav"), "");
}

class HeadTraining : public NeuralCommand {
 protected:
  HeadTraining() {
    Put("corpus/a.txt", kAmiable);
    Put("corpus/b.txt", LibrivoxSentences()[1].text);
    Put("corpus/b.wav", ReadWholeFile(Sentence(880)));
    Output(
        "cp $SENTENCE corpus/a.wav; mkdir sounds rooms; "
        "sox -R -n sounds/a.wav synth 1 pinknoise vol 0.5; "
        "sox -R -n rooms/a.wav synth 0.1 whitenoise vol 0.5 fade l 0 0.1 0.1");
  }

  ShellResult TrainHead(const std::string& flags) const {
    return Shell("lexivox train corpus --head-only --encoder encoder " + flags);
  }
};

TEST_F(HeadTraining, LearnsItsSpeechIntoAFolderThatServes) {
  const ShellResult result = TrainHead("--copies 0 --epochs 14 -o model");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.err, HasSubstr("0.0% (0 of 16)"));
  EXPECT_EQ(Output("ls model"), "head-calibration.txt\nhead.lxnh\n");
  Put("phrases", std::string(kAmiable) + "he might have been made himself");
  EXPECT_EQ(
      Output("lexivox transcribe $SENTENCE --model model --phrases phrases"),
      kAmiable);
}

TEST_F(HeadTraining, KeepsTheAdaptationOfItsGmm) {
  Output("lexivox adapt corpus -o adapted 2>/dev/null");
  EXPECT_EQ(TrainHead("--model adapted --copies 0 --epochs 1 -o model").status,
            0);
  EXPECT_TRUE(Get("model/adaptation.lxad") == Get("adapted/adaptation.lxad"));
}

TEST_F(HeadTraining, GivesTheSameHeadOnAnyThreadsAndAfterAStop) {
  const std::string flags =
      "--sounds sounds --rooms rooms --copies 2 --epochs 2 ";
  EXPECT_EQ(TrainHead(flags + "-j 1 -o one").status, 0);
  // The last step fails, and leaves the checkpoint.
  Output("mkdir -p two/head-calibration.txt; touch two/head.lxnh");
  EXPECT_EQ(TrainHead(flags + "-j 2 -o two").status, 1);
  Output("rmdir two/head-calibration.txt");
  EXPECT_THAT(TrainHead(flags + "-o two --resume").err,
              HasSubstr("resuming after the stage epoch-2"));
  Output("cmp one/head.lxnh two/head.lxnh");
  EXPECT_THAT(TrainHead("--sounds nowhere -o three").err,
              HasSubstr("nowhere: no such folder"));
}

TEST_F(HeadTraining, FollowsANewGmmAndResumesToTheSameModel) {
  const std::string train =
      "lexivox train corpus --letters --neural --encoder encoder --copies 0 "
      "--mmi-rounds 0 ";
  EXPECT_THAT(Shell(train + "-j 1 -o one").err, HasSubstr("0.0% (0 of 16)"));
  EXPECT_EQ(
      Output("lexivox transcribe $SENTENCE --model one --encoder encoder"),
      kAmiable);
  Output("mkdir -p two/head-calibration.txt; touch two/head.lxnh; ! " + train +
         "-o two 2>log; rmdir two/*.txt");
  EXPECT_THAT(Shell(train + "-o two --resume").err,
              AllOf(HasSubstr("after the stage realigned"),
                    HasSubstr("after the stage epoch-")));
  Output("diff -r one two; [[ ! -e two.unfinished ]]");
  EXPECT_THAT(Refusal("lexivox train corpus --epochs 1 -o three", 2),
              HasSubstr("need --neural"));
}

TEST_F(HeadTraining, AdaptsAHeadToAnOddVoiceAndResumes) {
  Output(
      "for file in corpus/*.wav; do sox -R $file odd.wav pitch 900 sinc "
      "500-2500; mv odd.wav $file; done");
  const std::string adapt =
      "lexivox adapt corpus --model neural-tiny --epochs 80 ";
  EXPECT_THAT(Shell(adapt + "-o one").err,
              testing::ContainsRegex(" before, .* after\n$"));
  const auto errors_of = [&](const std::string& model) {
    return CountWordErrors(
        Get("corpus/a.txt") + Get("corpus/b.txt"),
        Output("lexivox transcribe corpus/*.wav 2>log --model " + model));
  };
  EXPECT_LT(errors_of("one"), errors_of("neural-tiny") / 2);
  Output("mkdir -p two/head-calibration.txt; touch two/head.lxnh; ! " + adapt +
         "-o two 2>log; rmdir two/*.txt");
  EXPECT_THAT(Shell(adapt + "-o two --resume").err,
              HasSubstr("after the stage epoch-"));
  Output("diff -r one two");
}

}  // namespace
}  // namespace lexivox
