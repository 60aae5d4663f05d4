#include <fmt/format.h>

#include "tests/support/ctc_scores.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class LabelsFlag : public FolderTest {
 protected:
  LabelsFlag() {
    Put("tokens.txt", fmt::to_string(fmt::join(EnglishLabels(), "\n")));
    Put("a.npy", NpyBytes(SpikesOf("..go .forward" + std::string(30, '.') +
                                   " ten meters..")));
  }
};

TEST_F(LabelsFlag, TranscribesFilesPipesAndSegments) {
  const std::string command =
      "lexivox transcribe --labels tokens.txt --lm none ";
  EXPECT_EQ(Output(command + "a.npy"), "go forward\nten meters\n");
  EXPECT_EQ(
      Output("gzip <a.npy | " + command +
             "- --frame-seconds 0.04 --format ctm | cut -d' ' -f3-5"),
      "0.08 0.16 go\n0.24 0.36 forward\n1.76 0.16 ten\n1.92 0.32 meters\n");
  Put("segments", "late a 0.8 2");
  EXPECT_EQ(Output(command + "a.npy --segments segments --format kaldi"),
            "late ten meters\n");
  EXPECT_THAT(Output(command + "a.npy --format textgrid"),
              HasSubstr("xmax = 1.12"));
  EXPECT_THAT(Output(command + "a.npy --lattices . --lattice-format slf >text; "
                               "lexivox lattice nbest a.slf"),
              HasSubstr("go forward ten meters"));
}

TEST_F(LabelsFlag, AlignsAFileAndACorpus) {
  Put("a.txt", "Go forward 10 meters.");
  EXPECT_EQ(Output("lexivox align a.npy --labels tokens.txt --text a.txt "
                   "--format ctm | cut -d' ' -f3,5"),
            "0.04 Go\n0.12 forward\n0.88 10\n0.96 meters.\n");
  Shell(
      "mkdir corpus; cp a.npy a.txt corpus; lexivox align --corpus corpus "
      "--labels tokens.txt -o out/");
  EXPECT_THAT(Get("out/a.TextGrid"), HasSubstr("text = \"w\""));
}

TEST_F(LabelsFlag, RefusesWhatDoesNotFit) {
  EXPECT_THAT(Refusal("lexivox transcribe a.npy"), HasSubstr("give --labels"));
  EXPECT_THAT(Refusal("lexivox transcribe $GO --labels tokens.txt --lm none"),
              HasSubstr("no .npy file"));
  EXPECT_THAT(
      Refusal("head -9 tokens.txt >few; lexivox transcribe a.npy --labels few"),
      HasSubstr("a.npy: has 29 columns, but few has 9 labels"));
  Refusal("lexivox transcribe a.npy --labels tokens.txt --model neural", 2);
  Refusal("lexivox transcribe a.npy --blank 0", 2);
}

TEST_F(LabelsFlag, DecodesRealScoresWithTheDefaultLanguageModel) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string said =
      "in this phase the party was based in eastern norway";
  const std::string command =
      "cd $SHARED/ctc-scores; lexivox transcribe --labels vocab.json "
      "--endpoint 9 common-voice-unseen/v00-43199993.npy";
  EXPECT_EQ(Output(command), said + "\n");
  EXPECT_THAT(Output(command + " --format jsonl --nbest 2"),
              HasSubstr("in this case the party"));
}

using Wav2Vec2Folder = FolderTest;

TEST_F(Wav2Vec2Folder, OfAnotherKindOrDamagedIsRefusedByName) {
  const auto refusal = [&](const std::string& change) {
    return Refusal(
        "rm -rf m; cp -r $SOURCE/tests/acoustic/wav2vec2/group m; cd m; " +
        change + "; cd ..; lexivox transcribe $GO --model m");
  };
  EXPECT_THAT(refusal("sed -i s/Wav2Vec2ForCTC/HubertForCTC/ config.json"),
              HasSubstr("'HubertForCTC'"));
  EXPECT_THAT(refusal("sed -i '/add_adapter/s/false/true/' config.json"),
              HasSubstr("add_adapter"));
  EXPECT_THAT(refusal("sed -i '/\"hidden_size/s/32/64/' config.json"),
              HasSubstr("has the shape"));
  EXPECT_THAT(refusal("sed -i '/\"hidden_size/s/32/99999999/' config.json"),
              HasSubstr("hidden_size"));
  EXPECT_THAT(refusal("mv model.safetensors pytorch_model.bin"),
              HasSubstr("has no model.safetensors"));
  EXPECT_THAT(refusal("truncate -s -9 model.safetensors"),
              HasSubstr("cut short"));
  EXPECT_THAT(refusal("truncate -s 9G model.safetensors"),
              HasSubstr("too large"));
  EXPECT_THAT(refusal("rm vocab.json"), HasSubstr("has no vocab.json"));
  EXPECT_THAT(Refusal("lexivox graph build --model m -o graph", 2),
              HasSubstr("no static graphs"));
}

}  // namespace
}  // namespace lexivox
