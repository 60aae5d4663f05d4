#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/sphinx/model_definition.h"
#include "acoustic/gmm/sphinx/parameter_file.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using SphinxImport = FolderTest;

TEST_F(SphinxImport, ReadsABinaryMdefAsTheSphinxToolDoes) {
  Output("pocketsphinx_mdef_convert -text $STOCK/en-us/mdef text 2>log");
  const SphinxDefinition text = ParseSphinxDefinition(Get("text"), "text");
  const SphinxDefinition binary =
      ParseSphinxDefinition(ReadWholeFile(StockFile("en-us/mdef")), "binary");
  EXPECT_EQ(binary.base_names, text.base_names);
  EXPECT_EQ(binary.is_filler, text.is_filler);
  ASSERT_EQ(binary.phones.size(), 42 + 137053);
  const auto describe = [](const SphinxDefinition& definition, size_t index) {
    const SphinxDefinition::Phone& phone = definition.phones.at(index);
    const uint16_t* senones = &definition.senones[phone.first_state];
    return std::make_tuple(phone.triphone.left, phone.triphone.centre,
                           phone.triphone.right, phone.triphone.position,
                           phone.transition_matrix, senones[0], senones[1],
                           senones[2]);
  };
  for (size_t i = 0; i < binary.phones.size(); ++i)
    ASSERT_EQ(describe(binary, i), describe(text, i));
}

TEST_F(SphinxImport, NamesADamagedFileOrAnUnsupportedSetting) {
  const auto error_after = [&](const std::string& change) {
    Output("rm -rf m; cp -r $TEST_DATA/an4_ci_cont m; " + change);
    return ErrorOf([&] { ModelFolder(Path("m")).Load(); });
  };
  EXPECT_THAT(error_after("truncate -s 5000 m/means"),
              AllOf(HasSubstr("m/means: byte"), HasSubstr("ends too early")));
  EXPECT_THAT(error_after("rm m/variances"),
              HasSubstr("m/variances: cannot open"));
  EXPECT_THAT(error_after("sed -i 's/-agc none/-agc max/' m/feat.params"),
              AllOf(HasSubstr("feat.params:5"), HasSubstr("agc")));
  EXPECT_THAT(error_after("rm m/mdef"), HasSubstr("holds no acoustic model"));
}

class SphinxModels : public FolderTest {
 protected:
  void ExpectPocketSphinxsWords(const std::string& model) {
    const std::string expected = Output(
        "echo goforward >list; pocketsphinx_batch -adcin yes -cepdir "
        "$TEST_DATA -cepext .raw -ctl list -hyp words -logfn log -jsgf "
        "$TEST_DATA/goforward.gram -dict $TEST_DATA/turtle.dic -hmm " +
        model + "; sed 's/ (.*//' words");
    EXPECT_THAT(expected, HasSubstr("go forward"));
    EXPECT_EQ(
        Output("lexivox transcribe $GO --grammar $TEST_DATA/goforward.gram "
               "--dict $TEST_DATA/turtle.dic --no-reject 2>log --model " +
               model),
        expected);
  }
};

TEST_F(SphinxModels, GivePocketSphinxsWordsWhenContinuousOrSemiContinuous) {
  ExpectPocketSphinxsWords("$TEST_DATA/an4_ci_cont");
  SKIP_WITHOUT_SHARED_DATA();
  ExpectPocketSphinxsWords("$SHARED/sphinx-models/en-an4-cd-cont-200");
  ExpectPocketSphinxsWords("$SHARED/sphinx-models/en-hub4wsj-semi-8k");
}

TEST_F(SphinxModels, ApplyAFeatureTransformAsPocketSphinxDoes) {
  // Rotates the features, and the Gaussians to match.
  constexpr uint32_t kSize = 39;
  Output("cp -r $TEST_DATA/an4_ci_cont m");
  const auto put = [&](const std::string& name, std::vector<uint32_t> header,
                       const std::vector<float>& values) {
    header.insert(header.begin(), 0x11223344);
    header.push_back(values.size());
    Put(name, fmt::format("s3\nversion 1.0\nendhdr\n{}{}",
                          BytesOf<uint32_t>(header), BytesOf<float>(values)));
  };
  for (const char* name : {"m/means", "m/variances"}) {
    SphinxGaussians gaussians = ParseSphinxGaussians(Get(name), name);
    for (auto row = gaussians.values.begin(); row != gaussians.values.end();
         row += kSize)
      std::rotate(row, row + 1, row + kSize);
    put(name, {gaussians.num_codebooks, 1, gaussians.num_densities, kSize},
        gaussians.values);
  }
  std::vector<float> matrix(kSize * kSize);
  for (uint32_t row = 0; row < kSize; ++row)
    matrix[row * kSize + (row + 1) % kSize] = 1;
  put("m/feature_transform", {1, kSize, kSize}, matrix);
  ExpectPocketSphinxsWords("m");
}

TEST_F(SphinxModels, RecognizeFrench) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_EQ(Output("cd $SHARED/sphinx-models/fr-fr-ptm; lexivox transcribe "
                   "goforward_fr.raw --model . --grammar goforward_fr.gram"),
            "avance de dix mètres\n");
}

}  // namespace
}  // namespace lexivox
