#include "graph/lm/training_text.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// With | for each sentence's end.
std::string Read(const std::string& prose, bool keeps_written_forms = false) {
  TrainingText text(keeps_written_forms);
  text.AddProse(prose, "prose");
  std::string words;
  for (const WordId token : text.tokens()) {
    if (token != TrainingText::kStart)
      words +=
          token == TrainingText::kEnd ? "| " : text.vocabulary()[token] + " ";
  }
  return words;
}

TEST(TrainingTexts, AreReadAsAReaderSaysThem) {
  EXPECT_EQ(Read("Mr. Day paid $5 on the 21st, in 1984--for 250 well-known "
                 "3rd-class B-52s, etc."),
            "mister day paid five dollars on the twenty first in nineteen "
            "eighty four for two hundred fifty well known third class b fifty "
            "twos et cetera | ");
  EXPECT_EQ(Read("Mr. Day paid 250 for wi-fi.", /*keeps_written_forms=*/true),
            "mr day paid 250 for wi-fi | ");
}

TEST(TrainingTexts, AreReadInTheirContext) {
  EXPECT_EQ(
      Read("Chapter IV. On June 5 Henry VIII put 5 kg in No. 5, at 8:00."),
      "chapter four | on june fifth henry the eighth put five kilograms "
      "in number five at eight o'clock | ");
}

TEST(TrainingTexts, KeepTheSpellingOfWordsInLowerCase) {
  EXPECT_EQ(Read("Straße CŒUR ΟΔΟΣ ΣΟΦΌΣ, İzmir"),
            "straße cœur οδος σοφός izmir | ");
}

TEST(TrainingTexts, KeepVowelSignsAndJoinersInTheirWords) {
  EXPECT_EQ(Read("केला। می\u200Cخواهم അവന്\u200D ❤\uFE0F"),
            "केला | می\u200Cخواهم അവന്\u200D | ");
}

TEST(TrainingTexts, MergeLigaturesWithTheirPlainFormsToSaveWords) {
  TrainingText text;
  text.AddProse("cæsar cæsar caesar sæson sæson rare", "prose");
  text.LimitVocabulary(2);
  EXPECT_EQ(text.vocabulary()[TrainingText::kEnd + 1], "caesar");
  EXPECT_EQ(text.vocabulary()[TrainingText::kEnd + 2], "sæson");
}

TEST(TrainingTexts, GiveUpClippedWordsFirst) {
  TrainingText text;
  text.AddProse(
      "'imself ’imself 'imself! goin' goin’ goin' 'go go go boys' boys boys "
      "himself rare",
      "prose");
  text.LimitVocabulary(3);
  for (const char* kept : {"go", "boys", "himself"})
    EXPECT_NE(text.vocabulary().Find(kept), kNoLabel) << kept;
  for (const char* gone : {"imself", "goin", "rare"})
    EXPECT_EQ(text.vocabulary().Find(gone), kNoLabel) << gone;
}

TEST(TrainingTexts, KeepOneSentenceForEachLineOfAList) {
  EXPECT_EQ(Read("turn on the lights in the kitchen and the hall\nturn off the "
                 "lights in the kitchen and the hall\n<s> stop </s>\n"),
            "turn on the lights in the kitchen and the hall | turn off the "
            "lights in the kitchen and the hall | stop | ");
}

TEST(TrainingTexts, LoseABooksLicenceNotesAndLineBreaks) {
  const std::string book = R"(CHAPTER ONE

The ferry was late again, and the people on the quay had long
since stopped talking about it. "Look there!" cried a boy, and
everybody did.

[Illustration: The boy pointed, and everybody on the quay turned
to look.]
)";
  const std::string words =
      "chapter one | the ferry was late again and the people on the quay had "
      "long since stopped talking about it | look there cried a boy and "
      "everybody did | ";
  EXPECT_EQ(Read(book), words);
  const std::string whole =
      "The Project Gutenberg eBook of The Ferry\n\n*** START OF THE PROJECT "
      "GUTENBERG EBOOK THE FERRY ***\n" +
      book +
      "End of Project Gutenberg's The Ferry\n*** END OF THIS PROJECT GUTENBERG "
      "EBOOK THE FERRY ***\nYou may copy it.\n";
  EXPECT_EQ(Read(whole), words);
  EXPECT_EQ(Read(whole + whole), words + words);
}

}  // namespace
}  // namespace lexivox
