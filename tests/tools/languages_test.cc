#include <tuple>

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using OtherLanguages = FolderTest;

TEST_F(OtherLanguages, KeepTheirSpellingAndMatchInAnyCase) {
  Put("words.dict", "STRASSE G OW\nοδοσ F AO R W ER D\n");
  Put("phrases", "Straße ΟΔΟΣ ten meters\n");
  EXPECT_EQ(
      Output("lexivox transcribe $GO --phrases phrases --add-dict words.dict"),
      "straße οδος ten meters\n");
}

TEST_F(OtherLanguages, NeverGetThePronunciationOfAWordWithOtherMarks) {
  Put("words.dict", "कल K AH L\nмои M OY\nمی M IY\nروم R AH M\nمیروم G OW\n");
  for (const std::string word : {"केला", "мой"})
    EXPECT_THAT(
        Refusal("echo " + word +
                " | lexivox transcribe $GO --phrases - --dict words.dict"),
        HasSubstr(word));
  Put("phrases", "می\u200Cروم forward ten meters\n");
  EXPECT_EQ(
      Output("lexivox transcribe $GO --phrases phrases --add-dict words.dict"),
      Get("phrases"));
}

TEST_F(OtherLanguages, MayHaveOddSpacesInTheWordsOfAnArpaFile) {
  Put("a.arpa",
      "\\data\\\nngram 1=4\n\\1-grams:\n-1 10\u00A0000\n-1 \u3000\n-1 "
      "\u200B\n-1 </s>\n\\end\\\n");
  EXPECT_THAT(Output("lexivox lm convert --lm a.arpa"),
              AllOf(HasSubstr("\t10\u00A0000\n"), HasSubstr("\t\u3000\n"),
                    HasSubstr("\t\u200B\n")));
}

TEST_F(OtherLanguages, AreReadInTheEncodingThatAJsgfHeaderNames) {
  Put("words.dict", "иди G OW\n表 G OW\nAC/DC F AO R W ER D\n");
  for (const auto& [word, declared, actual] :
       {std::tuple("иди", "ISO8859-5", "ISO-8859-5"),
        {"иди", "KOI8-R", "KOI8-R"},
        {"иди", "Cp1251", "CP1251"},
        {"表", "Shift_JIS", "SJIS"},
        {"表", "JIS", "ISO-2022-JP"},
        {"иди", "ISO8859-5", "UTF-8"},
        {"иди", "KOI8-R", "UTF-16"}}) {
    Put("a.gram", fmt::format("#JSGF V1.0 {} xx;\npublic <a> = /2/ {} AC/DC/* "
                              "c */ ten// c\n meters | /1/ no;",
                              declared, word));
    EXPECT_EQ(Output(fmt::format(
                  "iconv -f UTF-8 -t {} a.gram >b.gram; lexivox transcribe $GO "
                  "--grammar b.gram --add-dict words.dict",
                  actual)),
              fmt::format("{} AC/DC ten meters\n", word))
        << declared;
  }
}

TEST_F(OtherLanguages, MayLackAFewWordsOfALanguageModel) {
  const ShellResult result = Shell(
      "lexivox transcribe $GO --model $TEST_DATA/an4_ci_cont --dict "
      "$TEST_DATA/turtle.dic --lm $TEST_DATA/turtle.lm.bin");
  EXPECT_THAT(result.out, testing::StartsWith("go"));
  EXPECT_THAT(result.err,
              HasSubstr("warning: " +
                        TestData("/turtle.lm.bin: guessed the pronunciation")));
}

TEST_F(OtherLanguages, TakeFrenchAsItIsWritten) {
  SKIP_WITHOUT_SHARED_DATA();
  Put("phrases",
      "Avance de 10 mètres\nRecule d'un mètre\nAllume l’aspirateur\nAvance ma "
      "sœur\n");
  EXPECT_EQ(Output("model=$SHARED/sphinx-models/fr-fr-ptm; lexivox transcribe "
                   "$model/goforward_fr.wav "
                   "--model $model --phrases phrases"),
            "avance de 10 mètres\n");
}

}  // namespace

}  // namespace lexivox
