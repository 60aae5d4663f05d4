#include "acoustic/model_folder.h"
#include "acoustic/sphinx/model_definition.h"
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

}  // namespace
}  // namespace lexivox
