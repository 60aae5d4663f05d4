#include <cmath>

#include "acoustic/gmm/kaldi/kaldi_frontend.h"
#include "acoustic/gmm/kaldi/recipe.h"
#include "frontend/features/mfcc.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class KaldiRecipes : public FolderTest {
 protected:
  FrontendConfig With(const std::string& options) const {
    Put("conf/mfcc.conf", options);
    for (const std::string file : {"final.mdl", "tree", "phones.txt"})
      Put("exp/mono/" + file, "");
    return KaldiFrontend(KaldiRecipe(Path("exp/mono")).Read().features, 39,
                         "model");
  }
};

TEST_F(KaldiRecipes, HonourOptionsHoweverTheyAreSpelled) {
  const MfccConfig config = With(
                                "--sample_frequency=8000\n--Use_Energy=t\n--"
                                "snip-edges=false\n--energy-floor=100\n--vtln-"
                                "warp=1.0\n--allow_downsample=true\n--dither=0")
                                .mfcc;
  EXPECT_EQ(config.sample_rate_hz, 8000);
  EXPECT_TRUE(config.centres_frames);
  std::vector<float> energies;
  Mfcc(config, [&](const MfccFrame& frame) {
    energies.push_back(frame.cepstrum[0]);
  }).Accept(std::vector<float>(200));
  EXPECT_THAT(energies, ElementsAre(testing::FloatEq(std::log(100.0F))));
}

TEST_F(KaldiRecipes, RefuseOtherOptionsByName) {
  for (const std::string option :
       {"vtln-warp=0.9", "config=conf/other.conf", "htk-compat=true",
        "raw-energy=false", "vtln-map=ark:m", "nonesuch=1",
        "cepstral-lifter=22.5"})
    EXPECT_THAT(ErrorOf([&] { With("--dither=0\n--" + option); }),
                HasSubstr("mfcc.conf:2: the setting " +
                          option.substr(0, option.find('='))));
  Put("exp/mono/cmvn_opts", "--norm_vars=true --skip-dims=0:1");
  EXPECT_THAT(ErrorOf([&] { With(""); }),
              HasSubstr("cmvn_opts:1: the setting skip-dims"));
}

TEST_F(KaldiRecipes, FindALexiconWithoutSilenceProbabilities) {
  With("");
  Put("data/local/dict_nosp/lexicon.txt", "");
  EXPECT_THAT(KaldiRecipe(Path("exp/mono")).lexicon,
              testing::EndsWith("dict_nosp/lexicon.txt"));
}

}  // namespace

}  // namespace lexivox
