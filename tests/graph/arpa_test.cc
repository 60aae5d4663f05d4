#include "graph/lm/arpa.h"

#include <filesystem>

#include "graph/lm/ngram_file.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using ArpaFiles = FolderTest;

double Log10Of(const std::string& arpa, const Words& sentence) {
  const WordAcceptor model =
      ParseNgramModel(arpa, "lm", IgnoreWarning).ToAcceptor();
  return -model.acceptor.SentenceCost(ToLabels(model.words, sentence)) /
         kLogOf10;
}

TEST_F(ArpaFiles, AreReadAsToolkitsWriteThem) {
  const std::string arpa =
      "The mark is\n\\data\\\nngram 1=nr\nand then:\n\\data\\\nngram  1=     "
      "5\nngram 2 = 3\n \t\n\\1-grams:\n"
      "-99 <s> -0.5\n-1 </s>\n-0.25\ta\n-inf b\n-2 <UNK>\n\\2-grams:\n-0.1 <s> "
      "<s>\n\u22120.125 <s> a\n-0.75 a </s> 0\n\\end\\";
  EXPECT_NEAR(Log10Of(arpa, {"a"}), -0.875, 1e-5);
  EXPECT_NEAR(Log10Of(arpa, {"<unk>"}), -3.5, 1e-5);
  EXPECT_NEAR(Log10Of(arpa, {"b"}), -100.5, 1e-4);
}

TEST_F(ArpaFiles, KeepEveryCostWhenWrittenAndGzipped) {
  Random random(3);
  const RandomArpa arpa(3, 5, &random);
  OutputFile file(Path("lm"));
  WriteArpa(ParseNgramModel(arpa.Text(), "lm", IgnoreWarning), &file);
  file.Commit();
  Output("gzip lm");
  const WordAcceptor model =
      ReadNgramModel(Path("lm.gz"), [](const std::string& warning) {
        ADD_FAILURE() << warning;
      }).ToAcceptor();
  for (const Words& sentence : AllSentences(arpa.words(), 5))
    ASSERT_NEAR(model.acceptor.SentenceCost(ToLabels(model.words, sentence)),
                arpa.SentenceCost(sentence), 1e-3);
}

TEST_F(ArpaFiles, AreRefusedWithThePlaceOfTheFault) {
  const auto error_in = [](const std::string& text) {
    return ErrorOf([&] { ParseNgramModel(text, "lm", IgnoreWarning); });
  };
  const std::string head = "\\data\\\nngram 1=4000000000\n\\1-grams:\n";
  EXPECT_THAT(error_in(head + "-1 a\n"),
              AllOf(HasSubstr("lm:4"), HasSubstr("cut short")));
  EXPECT_THAT(error_in(head + "nan a\n\\end\\"),
              AllOf(HasSubstr("lm:4"), HasSubstr("not a number")));
  EXPECT_THAT(error_in(head + "-1 a b c\n\\end\\"), HasSubstr("lm:4"));
  EXPECT_THAT(error_in("hello"), HasSubstr("no \\data\\"));
}

TEST_F(ArpaFiles, OfOtherToolkitsAllLoad) {
  SKIP_WITHOUT_SHARED_DATA();
  int num_models = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(SharedData("arpa"))) {
    if (!entry.is_regular_file() ||
        ReadWholeFile(entry.path()).find("\\1-grams:") == std::string::npos)
      continue;
    EXPECT_GT(ReadNgramModel(entry.path(), IgnoreWarning)
                  .ToAcceptor()
                  .acceptor.num_arcs(),
              0)
        << entry.path();
    ++num_models;
  }
  EXPECT_GE(num_models, 15);
}

}  // namespace
}  // namespace lexivox
