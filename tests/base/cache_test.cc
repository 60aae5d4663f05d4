#include "base/cache.h"

#include <cstdlib>

#include "base/output_file.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class Caches : public FolderTest {
 protected:
  Caches() { setenv("XDG_CACHE_HOME", Path("cache").c_str(), 1); }
  ~Caches() override { setenv("XDG_CACHE_HOME", old_home_.c_str(), 1); }

  CacheEntry Entry() const { return {"test", {source_}}; }

  std::string Load() {
    const auto build = [&] {
      ++num_builds_;
      return StringTable({ReadWholeFile(source_)});
    };
    return std::string(Entry().LoadOrBuild(build)[0]);
  }

  std::string old_home_ = std::getenv("XDG_CACHE_HOME");
  std::string source_ = Put("source", "one");
  int num_builds_ = 0;
};

TEST_F(Caches, BuildOnceUntilASourceChanges) {
  EXPECT_EQ(Load(), "one");
  EXPECT_EQ(Load(), "one");
  EXPECT_EQ(num_builds_, 1);
  Put("source", "two");
  EXPECT_EQ(Load(), "two");
  EXPECT_EQ(Output("ls -A cache/lexivox | wc -l"), "1\n");
}

TEST_F(Caches, SurviveACutOrAChangedByteAnywhere) {
  Load();
  const std::string whole = ReadWholeFile(Entry().path());
  for (size_t i = 0; i < whole.size(); ++i) {
    std::string damaged = whole;
    damaged[i] ^= 0x41;
    for (const std::string& bytes : {damaged, whole.substr(0, i)}) {
      WriteWholeFile(Entry().path(), bytes);
      ASSERT_EQ(Load(), "one") << i;
    }
  }
  EXPECT_EQ(ReadWholeFile(Entry().path()), whole);
}

TEST_F(Caches, AreDoneWithoutIfTheyCannotBeWritten) {
  Put("cache", "a file where the folder should be");
  EXPECT_EQ(Load(), "one");
}

}  // namespace
}  // namespace lexivox
