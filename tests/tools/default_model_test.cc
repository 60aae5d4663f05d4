#include <set>

#include "acoustic/gmm/model_folder.h"
#include "decoder/model/compiled_model.h"
#include "decoder/model/installed_files.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using DefaultModel = FolderTest;

std::set<std::string> PhonesOf(const std::string& folder) {
  const GmmModel model = ModelFolder(folder).Load();
  std::set<std::string> names;
  for (size_t i = 0; i < model.topology.phone_names.size(); ++i)
    names.emplace(model.topology.phone_names[i]);
  return names;
}

TEST_F(DefaultModel, HasDebiansPhonesAndFitsIn30Megabytes) {
  EXPECT_EQ(PhonesOf(ShippedModelFolder()), PhonesOf(StockFile("en-us")));
  EXPECT_LE(
      std::stod(Output("du -sb --exclude modern.lxlm $SOURCE/models/en-us")),
      30e6);
}

TEST_F(DefaultModel, HasASmallModernModelAndPunctuator) {
  EXPECT_LE(std::stod(Output("du -b $SOURCE/models/en-us/modern.lxlm")), 12e6);
  EXPECT_LE(std::stod(Output("du -sb $SOURCE/models/punctuation")), 8e6);
}

TEST_F(DefaultModel, MakesFewerErrorsThanDebiansWhichIsOneFlagAway) {
  const std::string text = Joined(LibrivoxSentences()).text;
  const std::string transcribe =
      "lexivox transcribe $TEST_DATA/librivox/*.wav ";
  const std::string normalize = " | sed s/mister/mr/";
  EXPECT_LT(CountWordErrors(text, Output(transcribe + normalize)),
            CountWordErrors(
                text, Output(transcribe +
                             "--model $STOCK/en-us --lm $STOCK/en-us.lm.bin" +
                             normalize)));
}

TEST_F(DefaultModel, KeepsTheMeaningOfTheBeamTheLmWeightAndLatticeCosts) {
  const std::string transcribe =
      "lexivox transcribe $SENTENCE --format jsonl --nbest 5";
  EXPECT_EQ(Output(transcribe + " --beam 80 --lm-weight 7"),
            Output(transcribe));
  EXPECT_THAT(Output(transcribe +
                     " --lattices . --lattice-format slf >result; cat ./*.slf"),
              HasSubstr("lmscale=7"));
}

TEST_F(DefaultModel,
       KnowsWordsOfTheBooksThatTheDictionaryLacksAndWordsOfToday) {
  EXPECT_EQ(Output("grep -c '^ladyship ' $STOCK/cmudict-en-us.dict || true"),
            "0\n");
  EXPECT_THAT(Shell("echo her ladyship has a website | lexivox lm score").err,
              HasSubstr(" 0 unknown"));
  const Lexicon& lexicon = ModelAccess::Compiled(StockModel())->lexicon();
  EXPECT_FALSE(
      lexicon.labels[Vocabulary(lexicon.words).Find("ladyship")].empty());
}

TEST_F(DefaultModel, LatticesNameTheirLanguageModel) {
  Output(
      "cp $TEST_DATA/turtle.lm.bin own.bin; echo go forward ten meters "
      ">phrases; "
      "lexivox transcribe $GO --lm own.bin --dict $TEST_DATA/turtle.dic "
      "--lattices own >out; lexivox "
      "transcribe $GO --phrases phrases --lattices none >out");
  const std::string rescore =
      "lexivox lattice rescore --lm $TEST_DATA/turtle.lm.bin ";
  const std::string best = " | lexivox lattice nbest -n 1 -";
  EXPECT_NEAR(std::stod(Output("cd own; " + rescore + "goforward.fst | " +
                               rescore + "-" + best)),
              std::stod(Output("cat own/goforward.fst" + best)), 0.05);
  EXPECT_THAT(Shell(rescore + "none/goforward.fst -o out").err,
              HasSubstr("costs of its grammar or graph stay in"));
  EXPECT_THAT(Refusal("rm own.bin; " + rescore + "own/goforward.fst"),
              AllOf(HasSubstr("own.bin"), HasSubstr("--old-lm")));
}

}  // namespace
}  // namespace lexivox
