#include "acoustic/gmm/native/native_format.h"

#include "acoustic/gmm/model_folder.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class NativeFolders : public FolderTest {
 protected:
  NativeFolders() { Output("cp -r $SOURCE/tests/stored/model-1 model"); }

  std::string ErrorWith(const std::string& file,
                        const std::string& contents) const {
    const std::string whole = Get("model/" + file);
    Put("model/" + file, contents);
    std::string error = ErrorOf([&] { ModelFolder(Path("model")).Load(); });
    Put("model/" + file, whole);
    return error;
  }
};

TEST_F(NativeFolders, AreWrittenAsTheyWereRead) {
  WriteNativeModel(ReadNativeModel(Path("model")), Path("again"));
  EXPECT_TRUE(Get("again/acoustic.lxam") == Get("model/acoustic.lxam"));
  EXPECT_EQ(Get("again/calibration.txt"), Get("model/calibration.txt"));
}

TEST_F(NativeFolders, AreRefusedWhenCutDamagedOrNewer) {
  const std::string bytes = Get("model/acoustic.lxam");
  const auto changed = [&](size_t place) {
    std::string copy = bytes;
    ++copy[place];
    return ErrorWith("acoustic.lxam", copy);
  };
  EXPECT_THAT(changed(0), HasSubstr("acoustic.lxam: is not an acoustic model"));
  EXPECT_THAT(changed(8), HasSubstr("later format; upgrade"));
  EXPECT_THAT(changed(bytes.size() / 2), HasSubstr("cut short or damaged"));
  for (size_t size = 0; size < bytes.size(); size += 1 + size / 2)
    ASSERT_THAT(ErrorWith("acoustic.lxam", bytes.substr(0, size)),
                AllOf(HasSubstr("acoustic.lxam"), HasSubstr("get it again")));

  const std::string text = Get("model/calibration.txt");
  for (size_t size = 0; size + 1 < text.size(); size += 7)
    ASSERT_THAT(ErrorWith("calibration.txt", text.substr(0, size)),
                HasSubstr("calibration.txt:"));
  EXPECT_THAT(ErrorWith("calibration.txt", "lexivox-calibration 2\n"),
              HasSubstr("later format; upgrade"));
  EXPECT_THAT(
      ErrorWith("calibration.txt", "lexivox-calibration 1\nacoustic-scale 0\n"),
      HasSubstr(":2: set acoustic-scale within"));
}

TEST_F(NativeFolders, AreCheckedBehindTheirChecksum) {
  NativeModel model = ReadNativeModel(Path("model"));
  model.tree.nodes[0] = {ContextPart::kLeft, {}, 0};
  EXPECT_THAT(ErrorWith("acoustic.lxam", ToAcousticBytes(model)),
              HasSubstr("tree node"));
}

TEST_F(NativeFolders, KeepTheFitsOfTheirCalibration) {
  NativeCalibration calibration;
  calibration.verification.word = {1, {-2, 3, 0.5F, 5, 6}};
  const std::string text = ToCalibrationText(calibration);
  EXPECT_THAT(text, HasSubstr("\nword-fit 1 -2 3 0.5 5 6\n"));
  TextReader reader(text, "text");
  const LogisticFit<WordMeasures> fit =
      ParseCalibration(&reader).verification.word;
  EXPECT_EQ(fit.weights.phone_loss, -2);
  EXPECT_EQ(fit.weights.log_phones, 6);
  EXPECT_EQ(fit.LogOdds({1, 10, 100, 1000, 10000}), 65079);
  EXPECT_THAT(
      ErrorWith("calibration.txt", "lexivox-calibration 1\nword-fit 1 2\n"),
      HasSubstr(":2: give 6 numbers after word-fit"));
}

}  // namespace
}  // namespace lexivox
