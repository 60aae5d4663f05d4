#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using OwnWords = FolderTest;

TEST_F(OwnWords, GrammarsAcceptTheirSentencesAndRejectOtherSpeech) {
  EXPECT_EQ(Output("lexivox transcribe $GO $SENTENCE --grammar "
                   "$TEST_DATA/goforward.gram"),
            "go forward ten meters\n");
  EXPECT_THAT(Output("lexivox transcribe $SENTENCE --grammar "
                     "$TEST_DATA/goforward.gram --no-reject"),
              testing::StartsWith("go "));
  EXPECT_EQ(
      Output("cd $TEST_DATA/cards; lexivox transcribe 00?.wav --grammar "
             "cards.gram"),
      Output(
          "sed 's/<s> //; s/ *<.s>.*//' $TEST_DATA/cards/cards.transcription"));
}

TEST_F(OwnWords, PhrasesMayHaveCapitalsPunctuationAndDigits) {
  Put("phrases",
      "Go forward, 2 meters!\r\nGo forward, 10 meters!\r\nStop.\r\n");
  EXPECT_EQ(Output("lexivox transcribe $GO $SENTENCE --phrases phrases"),
            "go forward 10 meters\n");
}

TEST_F(OwnWords, UnknownWordsAreGuessedWithOneWarningOrListedInTheError) {
  Put("phrases", "go forrward ten meeters\nstop\n");
  const ShellResult result = Shell("lexivox transcribe $GO --phrases phrases");
  EXPECT_EQ(result.out, "go forrward ten meeters\n");
  EXPECT_THAT(result.err,
              testing::MatchesRegex("[^\n]*guessed[^\n]*forrward, meeters\n"));
  EXPECT_THAT(
      Refusal(
          "lexivox transcribe $GO --phrases phrases --model "
          "$TEST_DATA/tidigits/hmm --dict $TEST_DATA/tidigits/lm/tidigits.dic"),
      AllOf(HasSubstr("--add-dict"), HasSubstr("meeters")));
}

TEST_F(OwnWords, AddedWordsAreRecognizedUnderTheStockModel) {
  Put("added", "Tenmeters T EH N M IY T ER Z\n");
  EXPECT_EQ(Output("lexivox transcribe $GO --add-dict added"),
            "go forward Tenmeters\n");
}

TEST_F(OwnWords, AddedWordsKeepTheirCapitalsUnderAModelThatHasThem) {
  Output("echo go forward tenmeters | lexivox lm train - -o own.arpa");
  const std::string command =
      "lexivox transcribe $GO --lm own.arpa --add-dict added";
  Put("added", "TenMeters T EH N M IY T ER Z\n");
  EXPECT_EQ(Output(command), "go forward TenMeters\n");
  Put("added", "TENMETERS T EH N M IY T ER Z\nGO G OW\n");
  EXPECT_EQ(Output(command), "go forward TENMETERS\n");
}

TEST_F(OwnWords, AModelTrainedOnTextTeachesItsSubject) {
  Put("notes",
      "And Mr. John Dashwood had then leisure to consider. How much there "
      "might be prudently in his power!\n");
  const std::string transcribe = "lexivox transcribe " + Sentence(870);
  EXPECT_THAT(Output(transcribe),
              testing::Not(HasSubstr("dashwood had then leisure")));
  Output(
      "lexivox lm train notes --mix 0.3 -o mixed.arpa; lexivox lm train notes "
      "-o alone.arpa");
  EXPECT_THAT(Output(transcribe + " $GO --lm mixed.arpa"),
              AllOf(HasSubstr("dashwood had then leisure"),
                    HasSubstr("go forward ten meters")));
  EXPECT_THAT(Output(transcribe + " --lm alone.arpa"),
              HasSubstr("dashwood had then leisure"));
}

TEST_F(OwnWords, AModelShrinksToAVocabularyAndByPruning) {
  Put("words", "GO\nforward\nten\nmeters\nback\n");
  EXPECT_EQ(Output("lexivox lm convert --vocab words -o small.arpa; sed -n 2p "
                   "small.arpa"),
            "ngram 1=7\n");
  EXPECT_EQ(Output("lexivox lm convert --lm small.arpa --prune 0.001 -o "
                   "pruned.arpa; test $(wc -l <pruned.arpa) -lt $(wc -l "
                   "<small.arpa); lexivox transcribe $GO --lm pruned.arpa"),
            "go forward ten meters\n");
}

TEST_F(OwnWords, LetterCaseMayDifferBetweenModelAndDictionary) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_EQ(
      Output("cd $SHARED/an4; lexivox transcribe an396-miry-b.flac --lm an4.lm "
             "--model $STOCK/en-us"),
      Output(
          "grep an396-miry-b $SHARED/an4/text | cut -d' ' -f2- | tr a-z A-Z"));
}

TEST_F(OwnWords, GrammarsOfOtherToolkitsAreReadOrRefusedByPlace) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_EQ(
      Output(
          R"(for file in $(find $SHARED/jsgf -name '*.gram' | LC_ALL=C sort); do
lexivox transcribe $GO --grammar $file >/dev/null 2>log || { grep -q 'gram:[0-9]*:' log; basename $file; }; done)"),
      "");
}

}  // namespace
}  // namespace lexivox
