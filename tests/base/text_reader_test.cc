#include "base/text_reader.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using TextFiles = FolderTest;

TEST_F(TextFiles, GiveTheSameFieldsHoweverTheyWereSaved) {
  Put("clean", "café K AE F\nœuf’s ER F\n");
  for (const char* save :
       {"cat", R"(sed '1s/^/\xef\xbb\xbf/')", "iconv -f UTF-8 -t UTF-16",
        "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t UTF-32",
        "iconv -f UTF-8 -t WINDOWS-1252", R"(sed 's/$/\r/')", R"(tr '\n' '\r')",
        R"(sed 's/ /\t  /g; s/$/ \n\t/')", "head -c -1",
        R"(sed 's/\xc3\xa9/e\xcc\x81/')", R"(sed 's/ /\xc2\xa0/')", "gzip"}) {
    Output(fmt::format("{} <clean >saved", save));
    TextReader reader = TextReader::Open(Path("saved"));
    ASSERT_TRUE(reader.NextLine());
    EXPECT_THAT(reader.fields(), ElementsAre("café", "K", "AE", "F")) << save;
    ASSERT_TRUE(reader.NextLine());
    EXPECT_THAT(reader.fields(), ElementsAre("œuf’s", "ER", "F")) << save;
    EXPECT_FALSE(reader.NextLine());
  }
}

TEST_F(TextFiles, AreRefusedWithTheCauseWhenAmbiguousOrBinary) {
  EXPECT_THAT(ErrorOf([] { TextReader("café\ncaf\xe9\n", "f"); }),
              HasSubstr("f:2: mixes UTF-8"));
  EXPECT_THAT(ErrorOf([] { TextReader::Open(Sentence(880)); }),
              HasSubstr("binary data"));
  Output("seq 9999 | gzip >whole; head -c 999 whole >cut");
  EXPECT_THAT(ErrorOf([&] { TextReader::Open(Path("cut")); }),
              HasSubstr("gzip data is cut short"));
}

TEST(Messages, CountOneThingInTheSingular) {
  EXPECT_EQ(Counted(1, "recording"), "1 recording");
  EXPECT_EQ(Counted(0, "recording"), "0 recordings");
}

}  // namespace
}  // namespace lexivox
