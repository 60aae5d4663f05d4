// The files in tests/stored were written by the release that introduced their
// format. They never change, and every later release must open them whole.

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class StoredFiles : public FolderTest {
 protected:
  StoredFiles() { Output("cp $SOURCE/tests/stored/* .; gunzip ./*.gz"); }
};

TEST_F(StoredFiles, AGraphStillDecodes) {
  EXPECT_EQ(Output("lexivox transcribe $GO --model $TEST_DATA/an4_ci_cont "
                   "--graph graph-1.fst"),
            "go forward ten meters\n");
}

TEST_F(StoredFiles, AProfileLosesNothing) {
  Output(
      "cp profile-1 me; lexivox listen - --model $TEST_DATA/an4_ci_cont "
      "--graph graph-1.fst --profile me");
  EXPECT_EQ(Get("me"), Get("profile-1"));
}

TEST_F(StoredFiles, LatticesKeepTheirSentencesAndCosts) {
  for (const std::string extension : {"fst", "slf", "lat"})
    EXPECT_THAT(
        Output("lexivox lattice nbest -n 2 lattice-1." + extension),
        testing::MatchesRegex("844.88.\tgo forward ten meters\n870.37.\tgo "
                              "forwards ten meters\n"))
        << extension;
}

TEST_F(StoredFiles, ATaggerStillTags) {
  EXPECT_EQ(Output("lexivox tagger eval --tagger tagger-1 treebank.conllu"),
            "accuracy 100.00% (7 of 7 tokens)\n");
}

}  // namespace
}  // namespace lexivox
