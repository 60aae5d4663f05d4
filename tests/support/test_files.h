#ifndef LEXIVOX_TESTS_SUPPORT_TEST_FILES_H_
#define LEXIVOX_TESTS_SUPPORT_TEST_FILES_H_

#include <gmock/gmock.h>

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "base/file.h"

namespace lexivox {

// From Debian's pocketsphinx-testdata and pocketsphinx-en-us.
inline std::string TestData(const std::string& name) {
  return "/usr/share/pocketsphinx/test/data/" + name;
}
inline std::string StockFile(const std::string& name) {
  return LEXIVOX_MODEL_DIR "/" + name;
}
// A sentence of Sense and Sensibility: 870, 880, 890, 920 or 930.
inline std::string Sentence(int number) {
  return TestData(fmt::format(
      "librivox/sense_and_sensibility_01_austen_64kb-0{}.wav", number));
}

// From the optional data sets beside the checkout.
inline std::string SharedData(const std::string& name) {
  return LEXIVOX_SOURCE_DIR "/../shared/data/" + name;
}
#define SKIP_WITHOUT_SHARED_DATA() \
  if (!IsFolder(SharedData(""))) GTEST_SKIP() << "needs ../shared/data"

struct ShellResult {
  int status;
  std::string out;
  std::string err;
};

// A fixture with an empty folder of its own.
class FolderTest : public testing::Test {
 protected:
  FolderTest();
  ~FolderTest() override;

  std::string Path(const std::string& name) const {
    return folder_ + "/" + name;
  }
  // Returns the file's path.
  std::string Put(const std::string& name, std::string_view contents) const;
  std::string Get(const std::string& name) const {
    return ReadWholeFile(Path(name));
  }

  // Runs bash in the folder, with lexivox on the PATH, and TEST_DATA, STOCK,
  // SHARED, SENTENCE (one WAV file) and GO ("go forward ten meters") set.
  ShellResult Shell(const std::string& script) const;
  // The output of a script that must succeed and say nothing on standard error.
  std::string Output(const std::string& script) const;
  // The one line of a script that must fail with `status`.
  std::string Refusal(const std::string& script, int status = 1) const;

 private:
  std::string folder_;
};

std::vector<float> ReadSamples(const std::string& path);
size_t CountWordErrors(std::string_view reference, std::string_view hypothesis);

// The message of the Error that `action` throws, or "no error".
template <class Action>
std::string ErrorOf(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_TEST_FILES_H_
