#include "acoustic/ctc/label_file.h"

#include <fmt/format.h>

#include "acoustic/ctc/npy_file.h"
#include "base/text_reader.h"
#include "graph/lexicon/speller.h"
#include "tests/support/ctc_scores.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using LabelFile = FolderTest;

std::string NamesIn(const std::string& bytes) {
  return fmt::to_string(fmt::join(ParseLabels(bytes, "labels").names, ","));
}

TEST_F(LabelFile, HasManyForms) {
  for (
      const char* bytes :
      {R"({"b": 3, " ": 1, "[PAD]": 0, "a": 2})", R"(["[PAD]", " ", "a", "b"])",
       R"({"0": "[PAD]", "1": " ", "2": "a", "3": "b"})",
       R"({"model": {"vocab": [["[PAD]", 0], [" ", -1], ["a", -2], ["b", -3]]}})",
       "[PAD] 0\n  1\nb 3\na 2\n", "\xEF\xBB\xBF[PAD]\r\n \r\na\r\nb",
       "[PAD]\t0\n \na\t-2.5\nb\t-3\n"})
    EXPECT_EQ(NamesIn(bytes), "[PAD], ,a,b") << bytes;
  EXPECT_EQ(NamesIn("_ 0\n# 1\n#0 2\n#1 3\n"), "_,#");
  EXPECT_EQ(
      NamesIn(
          R"({"added_tokens": [{"id": 1, "content": "_"}], "model": {"vocab": {"a": 0}}})"),
      "a,_");
  Put("added_tokens.json", R"({"</s>": 3})");
  EXPECT_THAT(ReadLabels(Put("vocab.json", R"({"_": 0, "a": 1})")).names,
              ElementsAre("_", "a", "<unused>", "</s>"));
}

TEST_F(LabelFile, ThatIsWrongIsRefusedWithThePlace) {
  const auto refusal = [](const std::string& bytes) {
    return ErrorOf(
        [&] { LabelSet(ParseLabels(bytes, "labels"), std::nullopt); });
  };
  EXPECT_THAT(refusal("{\"a\": 0,\n\"b\" 1}"),
              HasSubstr("labels:2: is not valid JSON"));
  EXPECT_THAT(refusal(R"({"a": 0, "b": 0})"),
              HasSubstr("both have the number 0"));
  EXPECT_THAT(refusal(R"({"a": 99999})"), HasSubstr("past the limit"));
  EXPECT_THAT(refusal(R"({"eng": {"a": 0}})"), HasSubstr("several languages"));
  EXPECT_THAT(refusal("a\nb\na\n"), HasSubstr("'a' twice"));
  EXPECT_THAT(refusal("a\nthis is prose\n"), HasSubstr("labels:2:"));
  EXPECT_THAT(refusal(""), HasSubstr("no letters"));
  EXPECT_THAT(refusal(std::string(100, '[')), HasSubstr("too deeply"));
}

TEST_F(LabelFile, HasItsBlankAnywhere) {
  const auto blank_of = [](std::vector<std::string> names,
                           std::optional<int> given = {}) {
    return LabelSet({std::move(names), "labels"}, given).blank();
  };
  EXPECT_EQ(blank_of({"a", "_", "[PAD]"}), 2);
  EXPECT_EQ(blank_of({"<pad>", "a", "<blank>"}), 2);
  EXPECT_EQ(blank_of({"-", "a"}), 0);
  EXPECT_EQ(blank_of({"a", "-"}), 2);
  EXPECT_EQ(blank_of({"ε", "α"}), 2);
  EXPECT_EQ(blank_of({"<unk>", "a", "<pad>"}, 0), 0);
  EXPECT_EQ(blank_of({"a", "*"}, -1), 1);
  EXPECT_THAT(ErrorOf([&] { blank_of({"a"}, 5); }),
              HasSubstr("cannot be column 5"));
}

// With only the list of pieces, the tokenizer's own cut must be among a few.
TEST_F(LabelFile, OfSentencePieceCutsWordsAsItsOwnToolDoes) {
  for (const std::string kind : {"unigram", "bpe"}) {
    const std::string cuts = Output(
        fmt::format("tr -cs a-z\\\\n ' ' <$SOURCE/LICENSE >text; spm_train "
                    "--input text --model_prefix m "
                    "--vocab_size 300 --model_type {} --num_threads 1 "
                    "--character_coverage 1 2>log\n"
                    "tr ' ' '\\n' <text | sort -u | grep . >words\n"
                    "spm_encode --model m.model <words | paste words -",
                    kind));
    for (const std::string file : {"m.model", "m.vocab"}) {
      const Speller speller(
          std::make_shared<LabelSet>(ReadLabels(Path(file)), std::nullopt));
      double num_missed = 0;
      TextReader reader(cuts, "cuts");
      while (reader.NextLine()) {
        std::string_view wanted = reader.FieldsFrom(1);
        if (reader.fields()[1] == kWordMark) wanted = reader.FieldsFrom(2);
        bool is_found = false;
        for (const Pronunciation& way : speller.Spell(reader.fields()[0])) {
          std::vector<std::string> names;
          for (const PhoneId label : way.phones)
            names.push_back(speller.labels()[label].name);
          is_found |= fmt::to_string(fmt::join(names, " ")) == wanted;
        }
        num_missed += is_found ? 0 : 1;
      }
      EXPECT_GT(reader.line_number(), 300);
      EXPECT_LE(num_missed, file == "m.vocab" && kind == "unigram" ? 4 : 0)
          << kind << file;
    }
  }
  EXPECT_THAT(ErrorOf([&] { ParseLabels(Get("m.model").substr(0, 999), "m"); }),
              HasSubstr("damaged SentencePiece"));
}

TEST(NpyFile, HasAnyOrderOfAxesAndBytes) {
  const auto read = [](const std::string& bytes) {
    std::vector<float> rows;
    const ScoreMatrix matrix = ParseNpy(bytes, "npy");
    matrix.ReadBlock(0, matrix.num_frames, &rows);
    return rows;
  };
  const std::string halves("\x3C\0\x40\0\x42\0\x44\0", 8);
  EXPECT_THAT(read(NpyBytes(">f2", "1, 2, 2", halves)),
              ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(read(NpyBytes(">f2", "2L, 2L", halves, true)),
              ElementsAre(1, 3, 2, 4));
  EXPECT_THAT(
      read(NpyBytes("<f8", "1, 1, 2", BytesOf<double>(std::vector{0.5, -2.0}))),
      ElementsAre(0.5, -2));
}

TEST(NpyFile, ThatHoldsNoScoresIsRefused) {
  const auto refusal = [](const std::string& bytes) {
    return ErrorOf([&] { ParseNpy(bytes, "npy"); });
  };
  EXPECT_THAT(refusal(NpyBytes("|O", "2, 2", "\x80\x04")),
              HasSubstr("pickled"));
  EXPECT_THAT(refusal(NpyBytes("<i8", "1, 1", "12345678")), HasSubstr("'<i8'"));
  EXPECT_THAT(refusal(NpyBytes("<f4", "1,", "1234")),
              HasSubstr("shape '(1,)'"));
  EXPECT_THAT(refusal(NpyBytes("<f4", "2, 2, 2", "")),
              HasSubstr("one recording"));
  EXPECT_THAT(refusal(NpyBytes("<f4", "999999999999, 32", "1234")),
              HasSubstr("cut short"));
  EXPECT_THAT(refusal("PK\x03\x04"), HasSubstr("archive"));
  EXPECT_THAT(refusal("RIFF"), HasSubstr("no .npy"));
}

}  // namespace
}  // namespace lexivox
