#include "tests/support/test_files.h"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <numeric>

#include "base/output_file.h"
#include "base/text_reader.h"
#include "frontend/audio/audio_file.h"

namespace lexivox {
namespace {

// Keeps the tests away from the user's own cache.
const int kCacheIsPrivate =
    setenv("XDG_CACHE_HOME", LEXIVOX_PROGRAM_DIR "/test-cache", 1);

}  // namespace

FolderTest::FolderTest() : folder_(testing::TempDir() + "lexivox-test-XXXXXX") {
  EXPECT_NE(mkdtemp(folder_.data()), nullptr);
}

FolderTest::~FolderTest() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string FolderTest::Put(const std::string& name,
                            std::string_view contents) const {
  CreateFolders(FolderOf(Path(name)));
  WriteWholeFile(Path(name), contents);
  return Path(name);
}

ShellResult FolderTest::Shell(const std::string& script) const {
  Put(".script",
      fmt::format(
          "set -eo pipefail\nPATH='{}':$PATH SOURCE='{}' TEST_DATA='{}' "
          "STOCK='{}' SHARED='{}' SENTENCE='{}' GO='{}'\n{}\n",
          LEXIVOX_COMMAND_DIR, LEXIVOX_SOURCE_DIR, TestData(""), StockFile(""),
          SharedData(""), Sentence(930), TestData("goforward.raw"), script));
  const int status = std::system(
      fmt::format("cd '{}' && bash .script </dev/null >.out 2>.err", folder_)
          .c_str());
  return {WEXITSTATUS(status), Get(".out"), Get(".err")};
}

std::string FolderTest::Output(const std::string& script) const {
  const ShellResult result = Shell(script);
  EXPECT_EQ(result.status, 0) << script;
  EXPECT_EQ(result.err, "") << script;
  return result.out;
}

std::string FolderTest::Refusal(const std::string& script, int status) const {
  const ShellResult result = Shell(script);
  EXPECT_EQ(result.status, status) << script;
  EXPECT_EQ(std::count(result.err.begin(), result.err.end(), '\n'), 1)
      << script << "\n"
      << result.err;
  return result.err;
}

std::vector<float> ReadSamples(const std::string& path) {
  const std::unique_ptr<AudioSource> source =
      OpenAudioFile(path, IgnoreWarning, {PcmFormat(), std::nullopt});
  std::vector<float> all;
  for (std::vector<float> block; source->Read(&block);)
    all.insert(all.end(), block.begin(), block.end());
  return all;
}

size_t CountWordErrors(std::string_view reference,
                       std::string_view hypothesis) {
  const std::vector<std::string_view> words = SplitFields(hypothesis);
  std::vector<size_t> row(words.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const std::string_view expected : SplitFields(reference)) {
    size_t diagonal = row[0]++;
    for (size_t i = 0; i < words.size(); ++i)
      diagonal = std::exchange(
          row[i + 1], std::min({row[i] + 1, row[i + 1] + 1,
                                diagonal + (words[i] == expected ? 0 : 1)}));
  }
  return row.back();
}

}  // namespace lexivox
