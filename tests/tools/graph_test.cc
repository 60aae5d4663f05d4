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
  // A grammar's size is not estimated, so this runs out of memory.
  Output(
      "awk '$1 ~ /^[a-z]+$/ {print $1, $1}' $STOCK/cmudict-en-us.dict "
      ">phrases");
  EXPECT_THAT(
      Refusal(
          "lexivox graph build --max-memory 100M --phrases phrases -o N.fst"),
      AllOf(HasSubstr(": stage "), HasSubstr("out of memory")));
  EXPECT_FALSE(PathExists(Path("N.fst")));
}

TEST_F(GraphCommand, RefusesAModelThatCannotFitAndNamesAPruningThatDoes) {
  const std::string command =
      "lexivox graph build --lm $STOCK/en-us.lm.bin --max-memory 400M -o "
      "N.fst ";
  const ShellResult refused = Shell(command);
  EXPECT_EQ(refused.status, 1);
  EXPECT_EQ(refused.out, "");
  const size_t advice = refused.err.find("--prune ");
  ASSERT_NE(advice, std::string::npos) << refused.err;
  Output(command +
         refused.err.substr(advice, refused.err.find(',', advice) - advice) +
         " 2>log");
  EXPECT_THAT(Output("lexivox transcribe $GO --graph N.fst"),
              HasSubstr("go forward"));
}

TEST_F(GraphCommand, KeepsExactBackoffWithinTwiceTheSizeOfEpsilon) {
  Output(
      "lexivox lm convert --lm $STOCK/en-us.lm.bin --prune 3e-6 -o small.arpa");
  const auto size_with = [&](const std::string& backoff) {
    return std::stod(
        Output("lexivox graph build --lm small.arpa -o N.fst --backoff " +
               backoff + " >log 2>&1; stat -c %s N.fst"));
  };
  EXPECT_LE(size_with("exact"), 2 * size_with("epsilon"));
}

}  // namespace
}  // namespace lexivox
