#include "base/output_file.h"

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using OutputFiles = FolderTest;

TEST_F(OutputFiles, LeaveTheOldFileAloneUntilTheyAreCommitted) {
  Put("out/file", "old");
  {
    OutputFile file(Path("out/file"));
    file.Write(std::string(1 << 20, 'x'));
  }
  EXPECT_EQ(Output("ls -A out; cat out/file"), "file\nold");
}

TEST_F(OutputFiles, WriteThroughLinksAndReportAFullDisk) {
  Output("touch target; ln -s target link");
  WriteWholeFile(Path("link"), "new");
  EXPECT_EQ(Get("target"), "new");
  EXPECT_THAT(ErrorOf([] { WriteWholeFile("/dev/full", "x"); }),
              HasSubstr("No space left"));
}

}  // namespace
}  // namespace lexivox
