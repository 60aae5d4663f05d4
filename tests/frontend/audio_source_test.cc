#include "frontend/audio/audio_source.h"

#include <cmath>
#include <filesystem>
#include <numeric>

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class AudioFiles : public FolderTest {
 protected:
  // Returns the length in seconds.
  double ReadAll(const std::string& path) {
    warnings_.clear();
    const auto source = OpenAudioFile(path, [&](const std::string& message) {
      warnings_.push_back(message);
    });
    samples_.clear();
    for (std::vector<float> block; source->Read(&block);)
      samples_.insert(samples_.end(), block.begin(), block.end());
    return static_cast<double>(samples_.size()) / source->sample_rate_hz();
  }

  const std::vector<float> original_ = ReadSamples(Sentence(930));
  const double seconds_ = static_cast<double>(original_.size()) / 16000;
  std::vector<float> samples_;
  std::vector<std::string> warnings_;
};

TEST_F(AudioFiles, GiveTheSameSamplesInEveryLosslessForm) {
  for (const std::string form :
       {"a.flac", "a.aiff", "a.sph", "-b 24 a.wav", "-e float a.wav",
        "-B a.wav", "-c 6 a.wav", "-c 2 a.wav remix 1 1v-1",
        "-c 2 a.flac remix 1v-1 1 vol -1"}) {
    Output("rm -f a.*; sox -D $SENTENCE " + form + "; mv a.* audio");
    ReadAll(Path("audio"));
    EXPECT_THAT(samples_,
                testing::Pointwise(testing::FloatNear(1e-6F), original_))
        << form;
    EXPECT_THAT(warnings_, testing::IsEmpty()) << form;
  }
}

TEST_F(AudioFiles, AreReadToTheEndWhateverPlaceholderTheHeaderHas) {
  using std::string_literals::operator""s;
  for (const std::string& size :
       {"\0\0\0\0"s, "\0\xf0\xff\x7f"s, "\xff\xff\xff\xff"s}) {
    ReadAll(Put(
        "a.wav",
        ReadWholeFile(Sentence(930)).replace(4, 4, size).replace(40, 4, size)));
    EXPECT_EQ(samples_, original_);
    EXPECT_THAT(warnings_, testing::IsEmpty());
  }
}

TEST_F(AudioFiles, GiveWhatTheyHaveAndOneWarningWhenCutOff) {
  for (const std::string name : {"a.wav", "a.flac", "a.aiff", "a.sph", "a.ogg",
                                 "a.opus", "a.mp3", "a.webm"}) {
    Output(name == "a.sph" ? "sox $SENTENCE a.sph"
                           : "ffmpeg -v error -i $SENTENCE " + name);
    EXPECT_NEAR(ReadAll(Path(name)), seconds_, 0.1) << name;
    EXPECT_THAT(warnings_, testing::IsEmpty()) << name;
    Put(name, Get(name).substr(0, Get(name).size() * 2 / 3));
    EXPECT_NEAR(ReadAll(Path(name)), seconds_ * 0.5, seconds_ * 0.25) << name;
    EXPECT_THAT(warnings_,
                ElementsAre(AllOf(HasSubstr(name), HasSubstr("cut short"))));
  }
}

TEST_F(AudioFiles, CountSamplesThatAreNotNumbersAsSilence) {
  Output("sox $SENTENCE -e float a.wav");
  std::string bytes = Get("a.wav");
  ReadAll(Put("a.wav", bytes.replace(bytes.size() - 8, 8, 8, '\xff')));
  EXPECT_EQ(samples_.back(), 0);
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("not numbers")));
}

TEST_F(AudioFiles, WithOddHeadersAreReadOrRefusedByName) {
  SKIP_WITHOUT_SHARED_DATA();
  int num_read = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(
           SharedData("audio-formats"))) {
    const std::string error = ErrorOf([&] { ReadAll(entry.path()); });
    num_read += error == "no error" ? 1 : 0;
    EXPECT_THAT(error,
                testing::AnyOf("no error", HasSubstr(entry.path().string())));
  }
  EXPECT_GE(num_read, 44);
}

}  // namespace
}  // namespace lexivox
