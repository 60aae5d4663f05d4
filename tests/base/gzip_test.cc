#include "base/output_file.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using GzipFiles = FolderTest;

TEST_F(GzipFiles, AreWrittenUnderANameInGzAsGzipReadsThem) {
  const std::string text = Output("seq 60000");
  OutputFile file(Path("a.gz"));
  file.Write("first\n");
  file.Flush();
  file.Write(text);
  file.Commit();
  EXPECT_EQ(Output("gzip -dc a.gz"), "first\n" + text);
}

TEST_F(GzipFiles, WarnOfBytesAfterTheirStreamsButNotOfPadding) {
  std::vector<std::string> warnings;
  const auto read = [&] {
    return ReadWholeFile(Path("a"), [&](const std::string& message) {
      warnings.push_back(message);
    });
  };
  Output("(echo one | gzip; echo two | gzip; head -c 99 /dev/zero) >a");
  EXPECT_EQ(read(), "one\ntwo\n");
  EXPECT_THAT(warnings, testing::IsEmpty());
  Output("echo three >>a");
  EXPECT_EQ(read(), "one\ntwo\n");
  EXPECT_THAT(warnings,
              ElementsAre(HasSubstr("/a: 6 bytes follow the gzip data")));
}

TEST_F(GzipFiles, AreReadWholeWhenLarge) {
  Output("(head -c 40000000 /dev/zero; echo end) | gzip -1 >a");
  EXPECT_EQ(Get("a").substr(40000000), "end\n");
}

}  // namespace

}  // namespace lexivox
