#include <nlohmann/json.hpp>

#include "base/text_reader.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using LatticeCommand = FolderTest;

TEST_F(LatticeCommand, WritesLatticesWhoseBestPathIsTheResultInEveryFormat) {
  const std::string text = Output(
      "sox $SENTENCE a.wav pad 0 2 repeat 1; lexivox transcribe a.wav "
      "--lattices . --lattice-beam 70 | tee lines | xargs -d '\\n'");
  EXPECT_EQ(Output("wc -l <lines"), "2\n");
  EXPECT_THAT(Output("fstinfo a.fst"), testing::ContainsRegex("cyclic +n"));
  EXPECT_EQ(Output("fstshortestpath a.fst | fstrmepsilon | fsttopsort | "
                   "fstprint | awk 'NF > 2 {print $3}' | xargs -d '\\n'"),
            text);
  Output(
      "for format in slf kaldi; do lexivox transcribe a.wav --lattices . "
      "--lattice-beam 70 --lattice-format $format; done");
  for (const std::string file : {"a.fst", "a.slf", "a.lat"}) {
    EXPECT_EQ(Output("lexivox lattice nbest -n 1 " + file + " | cut -f2"),
              text);
    EXPECT_THAT(Output("lexivox lattice draw --lattice-beam 9 " + file +
                       " | dot -Tsvg"),
                HasSubstr("amiable"));
    EXPECT_THAT(Output("lexivox lattice tag " + file + " | fstprint"),
                HasSubstr("might\tMD"));
    // The first pass's own model changes no cost.
    EXPECT_EQ(
        Output(fmt::format("paste <(lexivox lattice nbest -n 30 {0}) <(lexivox "
                           "lattice rescore {0} | lexivox lattice nbest -n 30 "
                           "-) | awk -F'\\t' '($1 - $3)^2 < 0.002' | wc -l",
                           file)),
        "30\n")
        << file;
  }
}

TEST_F(LatticeCommand, LetsANewModelChangeTheBestPath) {
  Put("in.lat", "id\n0 1 a 1,10,1\n0 1 b 2,11,1\n1\n");
  Put("new.arpa",
      "\\data\\\nngram 1=3\n\\1-grams:\n-3 a\n-1 b\n-1 </s>\n\\end\\\n");
  EXPECT_EQ(Output("lexivox lattice rescore in.lat --lm new.arpa "
                   "--lattice-format slf | lexivox lattice nbest -"),
            "43.236\tb\n74.472\ta\n");
}

TEST_F(LatticeCommand, DrawsAwkwardWordsAsText) {
  Put("in.lat", "id\n0 1 \"<b>&amp;\\N 1,1,1\n1\n");
  EXPECT_THAT(Output("lexivox lattice draw in.lat | dot -Tsvg"),
              HasSubstr("&quot;&lt;b&gt;&amp;amp;\\N"));
}

TEST_F(LatticeCommand,
       PutsAlternativesConfidenceAndTagsInJsonFromFilesAndLive) {
  for (const std::string command :
       {"transcribe $SENTENCE", "listen - <$SENTENCE"}) {
    const nlohmann::json result =
        nlohmann::json::parse(Output("lexivox " + command +
                                     " --format jsonl --nbest 3 --lattice-beam "
                                     "70 --tags --lattices out | tail -1"));
    ASSERT_EQ(result["alternatives"].size(), 3);
    EXPECT_EQ(result["alternatives"][0]["text"], result["text"]);
    EXPECT_NE(result["alternatives"][1]["text"], result["text"]);
    EXPECT_LE(result["alternatives"][1]["cost"],
              result["alternatives"][2]["cost"]);
    EXPECT_EQ(result["words"][1]["tag"], "MD");
    EXPECT_GT(result["words"][1]["conf"], 0.5);
  }
  EXPECT_EQ(Output("ls out | wc -l"), "2\n");
}

}  // namespace
}  // namespace lexivox
