#include "acoustic/gmm/model_folder.h"
#include "base/binary_reader.h"
#include "frontend/features/mfcc.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class KaldiModels : public FolderTest {
 protected:
  void SetUp() override { SKIP_WITHOUT_SHARED_DATA(); }

  const std::string recipe_ = SharedData("kaldi-models/punjabi-digits/");
};

// Kaldi's compressed matrix: a byte for each value, between its column's
// quartiles. A row for each frame.
Eigen::MatrixXf ReadCompressedMatrix(std::string_view archive,
                                     const std::string& id) {
  BinaryReader reader(archive, id);
  reader.ReadUntil(id + std::string(" \0BCM ", 6));
  const auto least = reader.Read<float>();
  const auto range = reader.Read<float>();
  const auto num_rows = reader.Read<int32_t>();
  Eigen::MatrixXf matrix(num_rows, reader.Read<int32_t>());
  const std::vector<uint16_t> quartiles =
      reader.ReadVector<uint16_t>(4 * matrix.cols());
  constexpr std::array<float, 4> kCodes = {0, 64, 192, 255};
  for (int column = 0; column < matrix.cols(); ++column) {
    for (float& value : matrix.col(column)) {
      const float code = reader.Read<uint8_t>();
      const int part = code <= 64 ? 0 : (code <= 192 ? 1 : 2);
      const float low = quartiles[4 * column + part];
      const float high = quartiles[4 * column + part + 1];
      value = least + range / 65535 *
                          (low + (high - low) * (code - kCodes[part]) /
                                     (kCodes[part + 1] - kCodes[part]));
    }
  }
  return matrix;
}

TEST_F(KaldiModels, HaveTheFeaturesOfKaldisArchives) {
  const std::string archive =
      ReadWholeFile(recipe_ + "mfcc_feats/test/raw_mfcc_test.1.ark");
  for (const std::string id : {"PN00F02U001", "PN00F02U004"}) {
    const Eigen::MatrixXf expected = ReadCompressedMatrix(archive, id);
    Eigen::MatrixXf errors = expected;
    int num_frames = 0;
    Mfcc mfcc(ModelFolder(recipe_ + "exp/tri1").Load().frontend.mfcc,
              [&](const MfccFrame& frame) {
                if (num_frames++ < errors.rows())
                  errors.row(num_frames - 1) -= frame.cepstrum.transpose();
              });
    mfcc.Accept(ReadSamples(fmt::format("{}wav/002/{}.wav", recipe_, id)));
    mfcc.Finish();
    ASSERT_EQ(num_frames, expected.rows());
    // Dither and compression each leave a little.
    const Eigen::MatrixXf centred =
        expected.rowwise() - expected.colwise().mean();
    EXPECT_LT(errors.norm() / centred.norm(), 0.05);
    EXPECT_LT(errors.colwise().mean().cwiseAbs().maxCoeff(), 0.1);
  }
}

TEST_F(KaldiModels, GiveTheWordsOfKaldisDecodeLogsLazilyAndThroughAGraph) {
  Output(
      "cp -rs " + recipe_ +
      R"(* .; ls wav/002/*.wav >list; sed 's/.*\/\(.*\).wav/\1 speaker/' list >utt2spk
fstsymbols --isymbols=data/lang_bigram/words.txt --osymbols=data/lang_bigram/words.txt data/lang_bigram/G.fst G.fst)");
  for (const std::string stage : {"mono", "tri1", "tri3", "tri4"}) {
    const std::string expected =
        Output("grep -h '^PN00F02U00[1-5] ' exp/" + stage +
               "/decode/log/* | sed 's/ $//' | sort");
    const std::string command =
        "lexivox transcribe --list list --utt2spk utt2spk --format kaldi "
        "--no-reject --model exp/" +
        stage;
    EXPECT_EQ(Output(command + " --grammar G.fst"), expected) << stage;
    EXPECT_EQ(Output(fmt::format("lexivox graph build --grammar G.fst -o N.fst "
                                 "--model exp/{} >log; {} --graph N.fst",
                                 stage, command)),
              expected)
        << stage;
  }
  EXPECT_THAT(
      Output("grep PN00F02U005 data/test/text | cut -f2 | lexivox align "
             "wav/002/PN00F02U005.wav --text - --model exp/tri4"),
      AllOf(HasSubstr(R"({"phone":"p",)"), testing::Not(HasSubstr("gap"))));
}

TEST_F(KaldiModels, AreRefusedByNameIfNeuralOrTrainedWithOtherFeatures) {
  Output("cp -r " + recipe_ +
         "exp/tri1 m; chmod -R u+w m; echo --num-ceps=10 >m/mfcc.conf");
  EXPECT_THAT(ErrorOf([&] { ModelFolder(Path("m")).Load(); }),
              HasSubstr("pitch"));
  Output("echo '<Nnet3>' >>m/final.mdl");
  EXPECT_THAT(ErrorOf([&] { ModelFolder(Path("m")).Load(); }),
              HasSubstr("neural"));
}

TEST_F(KaldiModels, DecodeTheSameInMontrealForcedAlignersFolderOrArchive) {
  Put("mfa/model/meta.json",
      R"({"features": {"type": "MFCC", "sample_frequency": 44100, "num_mel_bins": 13, "high_frequency": 0,
  "splice_left_context": 4, "splice_right_context": 4, "use_pitch": false}})");
  Output(
      "cp -rs " + recipe_ +
      R"(* .; cp -L exp/tri4/{final.mdl,final.alimdl,tree,phones.txt} mfa/model
cp -L exp/tri4/final.mat mfa/model/lda.mat; (cd mfa; python3 -m zipfile -c ../mfa.zip model)
sed 's/\t/\t0.99\t0.2\t1.1\t0.9\t/' data/local/dict/lexicon.txt >dict; cut -f2 data/test/text >phrases)");
  const std::string command =
      "lexivox transcribe wav/002/*.wav --format ctm --no-reject --phrases "
      "phrases --dict dict --model ";
  const std::string expected = Output(command + "exp/tri4");
  EXPECT_THAT(expected, HasSubstr("sifar"));
  for (const std::string model : {"mfa", "mfa/model", "mfa.zip"})
    EXPECT_EQ(Output(command + model), expected) << model;
  Output(
      R"(mkdir -p hub/dictionary; cp -r mfa/model hub/acoustic; echo a b >hub/dictionary/a.dict
cp dict hub/dictionary/hindi.dict; sed -i 's/^{/{"dictionaries": {"default": "hindi"},/' hub/acoustic/meta.json
python3 -m zipfile -c hub.zip hub)");
  for (const std::string model : {"hub", "hub/acoustic", "hub.zip"})
    EXPECT_EQ(
        Output(command.substr(0, command.find("--dict")) + "--model " + model),
        expected)
        << model;
  Output("sed -i s/false/true/ mfa/model/meta.json");
  EXPECT_THAT(Refusal(command + "mfa"),
              HasSubstr("meta.json: the model needs pitch"));
  Put("mfa/model/meta.json", "");
  EXPECT_THAT(Refusal(command + "mfa"),
              HasSubstr("meta.json: holds no settings"));
}

TEST_F(KaldiModels, ServeWithNoOtherFlagOnceAdapted) {
  Output(
      "cp -rs " + recipe_ +
      R"(* .; mkdir corpus; grep 'PN00F02U00[1-5]' data/test/text >corpus/text
for file in wav/002/*.wav; do echo "$(basename $file .wav) $file"; done >corpus/wav.scp
lexivox adapt corpus --model exp/tri4 -o model 2>log; rm -r exp conf data)");
  EXPECT_EQ(Output("lexivox transcribe --list corpus/wav.scp --model model "
                   "--format kaldi"),
            Output(R"(tr '\t' ' ' <corpus/text | sed 's/ *$//')"));
}

}  // namespace
}  // namespace lexivox
