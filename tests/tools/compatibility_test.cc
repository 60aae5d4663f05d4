// The files in tests/stored were written by the release that introduced their
// format. They never change, and every later release must open them whole.

#include "decoder/writing/punctuator.h"
#include "tests/support/recognition.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class StoredFiles : public FolderTest {
 protected:
  StoredFiles() { Output("cp -r $SOURCE/tests/stored/* .; gunzip ./*.gz"); }
};

TEST_F(StoredFiles, AGraphStillDecodes) {
  EXPECT_EQ(Output("lexivox transcribe $GO --model $TEST_DATA/an4_ci_cont "
                   "--graph graph-1.fst"),
            "go forward ten meters\n");
}

TEST_F(StoredFiles, AProfileLosesNothing) {
  for (const std::string stored : {"profile-1", "profile-2"}) {
    Output("cp " + stored +
           " me; lexivox listen - --model $TEST_DATA/an4_ci_cont "
           "--graph graph-1.fst --profile me");
    EXPECT_EQ(Get("me"), Get(stored));
  }
}

TEST_F(StoredFiles, LatticesKeepTheirSentencesAndCosts) {
  for (const std::string extension : {"fst", "slf", "lat"})
    EXPECT_THAT(
        Output("lexivox lattice nbest -n 2 lattice-1." + extension),
        testing::MatchesRegex("844.88.\tgo forward ten meters\n870.37.\tgo "
                              "forwards ten meters\n"))
        << extension;
}

TEST_F(StoredFiles, ATrainedModelStillDecodes) {
  EXPECT_EQ(
      Output("lexivox transcribe $TEST_DATA/cards/00[24].wav --model model-1"),
      "four queen of clubs\nfive five\n");
}

// The files named debian-* were made with no --model or --lm, when the defaults
// were Debian's.
TEST_F(StoredFiles, AGraphForDebiansModelSelectsIt) {
  EXPECT_EQ(Output("lexivox transcribe $GO --graph debian-graph-1.fst"),
            "go forward ten meters\n");
  EXPECT_THAT(Refusal("lexivox transcribe $GO --graph debian-graph-1.fst "
                      "--model $SOURCE/models/en-us"),
              HasSubstr("was built for the acoustic model"));
}

TEST_F(StoredFiles, AProfileForDebiansModelSelectsIt) {
  const std::string command =
      "lexivox transcribe $GO --format ctm --grammar $TEST_DATA/goforward.gram "
      "--profile ";
  Output("cp debian-profile-1 a; cp a b");
  EXPECT_EQ(Output(command + "a"), Output(command + "b --model $STOCK/en-us"));
  EXPECT_TRUE(Get("a") == Get("b"));
}

TEST_F(StoredFiles, AProfileForDebiansModelSelectsItInARecognizerUntilReset) {
  ModelOptions options;
  options.phrases = Put("phrases", "stop");
  const Model model(options);
  Recognizer recognizer(model);
  recognizer.SaveProfile(Path("new"));
  recognizer.LoadProfile(Path("debian-profile-1"));
  recognizer.SaveProfile(Path("old"));
  EXPECT_TRUE(Get("old") == Get("debian-profile-1"));
  recognizer.SetModel(model.WithPhrases({"go forward ten meters"}));
  const std::vector<float> samples = ReadSamples(TestData("goforward.raw"));
  EXPECT_EQ(TextOf(Recognize(&recognizer, samples)), "go forward ten meters");
  recognizer.Reset();
  recognizer.SaveProfile(Path("reset"));
  EXPECT_TRUE(Get("reset") == Get("new"));
  EXPECT_EQ(TextOf(Recognize(&recognizer, samples)), "go forward ten meters");
}

TEST_F(StoredFiles, ALatticeThatNamesNoLanguageModelHasDebiansCosts) {
  const std::string rescore =
      "lexivox lattice rescore debian-lattice-1.fst --lm "
      "$TEST_DATA/turtle.lm.bin ";
  const std::string best = " | lexivox lattice nbest -";
  EXPECT_EQ(Output(rescore + best),
            Output(rescore + "--old-lm $STOCK/en-us.lm.bin" + best));
}

// The second file has the sentences that its own release found so.
TEST_F(StoredFiles, ALatticeOfTheFormerDefaultModelStillRescores) {
  EXPECT_EQ(Shell("lexivox lattice rescore books-lattice-1.fst --lm "
                  "$TEST_DATA/turtle.lm.bin | lexivox lattice nbest -")
                .out,
            Get("books-lattice-1.rescored"));
}

TEST_F(StoredFiles, APunctuatorStillPunctuates) {
  const Punctuator punctuator(
      ParsePunctuatorBytes(Get("punctuator-1"), "stored"));
  const std::vector<Punctuator::Heard> words = {{"yes", {}}, {"we", {}},
                                                {"saw", {}}, {"mckay", {}},
                                                {"did", {}}, {"you", {}}};
  EXPECT_EQ(punctuator.Judge(words)[3].mark, Mark::kFullStop);
  EXPECT_EQ(punctuator.table().WithCapitals("mckay"), "McKay");
}

TEST_F(StoredFiles, ATaggerStillTags) {
  EXPECT_EQ(Output("lexivox tagger eval --tagger tagger-1 treebank.conllu"),
            "accuracy 100.00% (7 of 7 tokens)\n");
}

TEST_F(StoredFiles, AnAdaptationStillMovesItsModel) {
  const std::string command =
      "lexivox transcribe $TEST_DATA/cards/00[24].wav --model model-1";
  const std::string lattices = command + " --format jsonl --nbest 1";
  const std::string before = Output(lattices);
  Output("cp adaptation-1.lxad model-1/adaptation.lxad");
  EXPECT_EQ(Output(command), "four queen of clubs\nfive five\n");
  EXPECT_NE(Output(lattices), before);
  Output(
      "cp -r $TEST_DATA/an4_ci_cont other; cp model-1/adaptation.lxad other");
  EXPECT_THAT(Refusal("lexivox transcribe $GO --model other"),
              HasSubstr("was made for another model"));
}

}  // namespace
}  // namespace lexivox
