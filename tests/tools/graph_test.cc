#include <nlohmann/json.hpp>

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class GraphCommand : public FolderTest {
 protected:
  const std::string turtle_ =
      " --lm $TEST_DATA/turtle.lm.bin --dict $TEST_DATA/turtle.dic ";
};

TEST_F(GraphCommand, BuildsAFileThatOpenFstToolsOpenAndKeepsItsStages) {
  EXPECT_THAT(
      Output("lexivox graph build --keep stages -o N.fst" + turtle_),
      testing::ContainsRegex(
          "stage +states +arcs +seconds +peak MB.*min_HCPG .*\nN +[0-9]+"));
  EXPECT_THAT(Output("fstinfo N.fst"),
              testing::ContainsRegex("arc type +standard"));
  EXPECT_THAT(Output("fstprint N.fst"), HasSubstr("\tforward"));
  Output(
      "fstdraw N.fst N.dot; for name in H C P G min_PG det_HCPG; do fstinfo "
      "stages/$name.fst; done");
  EXPECT_THAT(
      Output("lexivox graph info N.fst"),
      AllOf(HasSubstr("kind\texact"),
            HasSubstr(
                "states\t" +
                Output("fstinfo N.fst | awk '/^# of states/ {print $NF}'"))));
}

TEST_F(GraphCommand, GivesTheLazyGraphsWordsTimesAndCostsWithAnUnlimitedBeam) {
  Output("lexivox graph build -o N.fst" + turtle_);
  const auto decode = [&](const std::string& flags) {
    return nlohmann::json::parse(
        Output("lexivox transcribe $GO --beam inf --max-active 100000000 "
               "--format jsonl --nbest 4 " +
               flags));
  };
  const nlohmann::json lazy = decode(turtle_);
  const nlohmann::json built = decode("--graph N.fst");
  ASSERT_EQ(built["text"], "go forward ten meters");
  ASSERT_EQ(built["alternatives"].size(), lazy["alternatives"].size());
  for (size_t i = 0; i < 4; ++i)
    EXPECT_EQ(built["words"][i]["end"], lazy["words"][i]["end"]);
  for (size_t i = 0; i < lazy["alternatives"].size(); ++i) {
    EXPECT_EQ(built["alternatives"][i]["text"],
              lazy["alternatives"][i]["text"]);
    EXPECT_NEAR(built["alternatives"][i]["cost"].get<double>(),
                lazy["alternatives"][i]["cost"].get<double>(), 0.05);
  }
  EXPECT_EQ(Output("lexivox listen - --graph N.fst <$GO"),
            "go forward ten meters\n");
}

TEST_F(GraphCommand, RefusesAGraphOfAnotherModel) {
  Output("lexivox graph build -o N.fst --grammar $TEST_DATA/goforward.gram");
  EXPECT_THAT(Refusal("lexivox transcribe $GO --graph N.fst --model "
                      "$TEST_DATA/an4_ci_cont"),
              AllOf(HasSubstr("en-us"), HasSubstr("an4_ci_cont")));
}

TEST_F(GraphCommand, StopsWithTheStageAndLeavesNoFile) {
  // Two cycles on one word at different weights lack the twins property.
  Output(R"(printf '<eps> 0\ngo 1\nten 2\nstop 3\n' >words
printf '0 1 go\n0 2 go\n1 1 go 1\n2 2 go 2\n1 3 ten\n2 3 stop\n3\n' | fstcompile --acceptor --isymbols=words --keep_isymbols >G.fst)");
  EXPECT_THAT(
      Refusal("lexivox graph build --grammar G.fst -o N.fst"),
      AllOf(HasSubstr("stage det_PG"), HasSubstr("cannot be determinized")));
  EXPECT_THAT(Refusal("lexivox graph build --max-memory 600M -o N.fst"),
              AllOf(HasSubstr(": stage "), HasSubstr("--prune")));
  EXPECT_FALSE(PathExists(Path("N.fst")));
}

}  // namespace
}  // namespace lexivox
