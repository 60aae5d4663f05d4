#include <cmath>
#include <filesystem>
#include <numeric>

#include "frontend/audio/audio_file.h"
#include "frontend/audio/excerpt_reader.h"
#include "frontend/audio/signatures.h"
#include "frontend/audio/transport_stream.h"
#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

class AudioFiles : public FolderTest {
 protected:
  // Returns the length in seconds.
  double ReadAll(const std::string& path,
                 const AudioFileOptions& options = {}) {
    warnings_.clear();
    const auto source = OpenAudioFile(
        path, [&](const std::string& message) { warnings_.push_back(message); },
        options);
    samples_.clear();
    for (std::vector<float> block; source->Read(&block);)
      samples_.insert(samples_.end(), block.begin(), block.end());
    return static_cast<double>(samples_.size()) / source->sample_rate_hz();
  }

  void ExpectLength(const std::string& name, double seconds,
                    double leeway = 0.001) {
    EXPECT_NEAR(ReadAll(Path(name)), seconds, leeway) << name;
    EXPECT_THAT(warnings_, testing::IsEmpty()) << name;
  }

  // Where the original fits the samples best, near `seconds`.
  double StartOfOriginal(double seconds) const {
    std::pair<float, int> best;
    for (int start = static_cast<int>(seconds * 16000) - 1600,
             end = start + 3200;
         start < end && start + 16000 <= static_cast<int>(samples_.size());
         ++start)
      best = std::max(best, {std::inner_product(original_.data() + 4000,
                                                original_.data() + 6000,
                                                &samples_[start + 4000], 0.0F),
                             start});
    return best.second / 16000.0;
  }

  const std::vector<float> original_ = ReadSamples(Sentence(930));
  const double seconds_ = static_cast<double>(original_.size()) / 16000;
  std::vector<float> samples_;
  std::vector<std::string> warnings_;
};

TEST_F(AudioFiles, InW64FromAPipeAreWhole) {
  for (const std::string writer : {"ffmpeg -v error -i $SENTENCE -f w64 -",
                                   "sox $SENTENCE -t w64 - 2>log"}) {
    Output(writer + " | cat >a.w64");
    ExpectLength("a.w64", seconds_);
    EXPECT_TRUE(samples_ == original_) << writer;
  }
}

TEST_F(AudioFiles, InATransportStreamWarnOfAnyLostPackets) {
  Output(
      "ffmpeg -v error -i $SENTENCE -c:a aac a.ts; cat a.ts a.ts >joined.ts");
  ReadAll(Path("a.ts"));
  EXPECT_THAT(warnings_, testing::IsEmpty());
  for (size_t packet = 30; packet < 50; ++packet) {
    std::string bytes = Get("a.ts");
    const bool is_sound =
        bytes[188 * packet + 2] == 0 && (bytes[188 * packet + 1] & 0x1F) == 1;
    const bool is_last_of_count = (bytes[188 * packet + 3] & 0x0F) == 0x0F;
    const File cut =
        File::OpenForReading(Put("b.ts", bytes.erase(188 * packet, 188)));
    if (is_last_of_count) continue;  // That may be where files were joined.
    EXPECT_EQ(LacksTransportPackets(cut, 0x100), is_sound) << packet;
  }
  EXPECT_FALSE(
      LacksTransportPackets(File::OpenForReading(Path("joined.ts")), 0x100));
  ReadAll(Put("b.ts", Get("a.ts").erase(188 * 40, 188 * 5)));
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("damaged")));
}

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
                                 "a.opus", "a.mp3", "a.webm", "a.ts"}) {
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

TEST_F(AudioFiles, AreReadPastALengthThatAKilledRecorderLeft) {
  for (const std::string form : {"wav", "wav -b 24", "wav -e mu-law", "wav -B",
                                 "aiff", "au", "w64", "caf", "sph"}) {
    Output(fmt::format(
        "sox -D $SENTENCE -t {0} whole; sox -D $SENTENCE -t {0} start trim 0 "
        "1\n"
        "cp start stale; tail -c +$(($(wc -c <start) + 1)) whole >>stale",
        form));
    ReadAll(Path("whole"));
    const std::vector<float> whole = samples_;
    ExpectLength("stale", seconds_);
    EXPECT_TRUE(samples_ == whole) << form;
  }
  Output("sox $SENTENCE -e ima-adpcm a.wav; sox $SENTENCE a.flac");
  ExpectLength("a.wav", seconds_, 0.05);
  Put("a.wav", Get("a.wav").replace(Get("a.wav").find("data") + 4, 4,
                                    std::string("\0\4\0\0", 4)));
  ExpectLength("a.wav", seconds_, 0.05);
  Put("a.flac", Get("a.flac").replace(24, 1, 1, '\1'));
  ExpectLength("a.flac", seconds_);
}

TEST_F(AudioFiles, DoNotTakeTagsAfterTheSamplesForSound) {
  using std::string_literals::operator""s;
  const std::string id3v1 = "TAG" + std::string(125, 'x');
  for (const std::string& tail :
       {"LIST\3\0\0\0abc\0id3 \0\0\1\0"s + std::string(65536, 'x'), id3v1,
        "ID3\3\0\0\0\0\0\4abcd"s}) {
    Put("a.wav", ReadWholeFile(Sentence(930)) + tail);
    ExpectLength("a.wav", seconds_, 0);
  }
  Output(
      "sox $SENTENCE a.flac; sox $SENTENCE a.ogg; ffmpeg -v error -i $SENTENCE "
      "a.mp3; ffmpeg -v "
      "error -i $SENTENCE -metadata title=x -write_id3v2 1 a.aiff");
  ExpectLength("a.aiff", seconds_, 0);
  for (const std::string name : {"a.flac", "a.mp3", "a.ogg"}) {
    Put(name, Get(name) + id3v1);
    ExpectLength(name, seconds_);
  }
}

TEST_F(AudioFiles, AreWholeWhenTheirWriterCouldNotSeek) {
  for (const std::string writer :
       {"ffmpeg -v error -i $SENTENCE -f aiff",
        "ffmpeg -v error -i $SENTENCE -rf64 always -f wav",
        "ffmpeg -v error -i $SENTENCE -f au",
        "ffmpeg -v error -i $SENTENCE -f flac",

        "ffmpeg -v error -i $SENTENCE -f caf", "sox -V1 $SENTENCE -t aiff",
        "sox -V1 $SENTENCE -t sph"}) {
    SCOPED_TRACE(writer);
    Output(writer + " - | cat >audio");
    ExpectLength("audio", seconds_);
  }
  // Its first frames are its largest, so an estimate of the length falls short.
  Output(
      "sox $SENTENCE a.wav pad 0 20; ffmpeg -v error -i a.wav -q:a 4 -f mp3 - "
      "| cat >a.mp3");
  ExpectLength("a.mp3", seconds_ + 20, 0.15);
}

TEST_F(AudioFiles, ThatWereJoinedAreReadThroughWhateverTheirFormats) {
  for (const std::string kind : {"wav", "ogg", "opus", "mp3"}) {
    Output(
        fmt::format("ffmpeg -v error -i $SENTENCE a.{0}; ffmpeg -v error -i "
                    "$SENTENCE -ar 48000 -ac 2 b.{0}\n"
                    "cat a.{0} b.{0} a.{0} >all.{0}",
                    kind));
    ExpectLength("all." + kind, 3 * seconds_, kind == "mp3" ? 0.3 : 0.01);
    if (kind == "wav" || kind == "ogg") {
      EXPECT_NEAR(StartOfOriginal(seconds_), seconds_, 0.001) << kind;
      EXPECT_NEAR(StartOfOriginal(2 * seconds_), 2 * seconds_, 0.001) << kind;
    }
  }
}

TEST_F(AudioFiles, ThatWereJoinedInOtherWaysAreWholeOrWarnedOf) {
  Output(
      "for kind in wav aiff flac w64 ogg mp3 webm mkv m4a; do ffmpeg -v error "
      "-i $SENTENCE a.$kind; done; sox $SENTENCE a.sph; ffmpeg -v error -i "
      "a.wav -id3v2_version 0 bare.mp3");
  for (const std::string parts :
       {"a.aiff a.aiff", "a.flac a.flac", "a.w64 a.w64", "a.sph a.sph",
        "a.webm a.webm", "a.mkv a.mkv", "a.m4a a.m4a", "a.wav a.mp3",
        "a.wav bare.mp3", "a.ogg a.mp3", "a.ogg a.wav"}) {
    Output("cat " + parts + " >all");
    const double seconds = ReadAll(Path("all"));
    EXPECT_TRUE(seconds == 2 * seconds_ || warnings_.size() == 1) << parts;
  }
}

TEST_F(AudioFiles, WithChecksumsWarnOfAnyFlippedByte) {
  Random random(1);
  for (const std::string name : {"a.ogg", "a.opus", "a.flac"}) {
    Output("ffmpeg -v error -i $SENTENCE " + name);
    const std::string whole = Get(name);
    const int size = static_cast<int>(whole.size());
    for (int round = 0; round < 20; ++round) {
      std::string bytes = whole;
      const int place = random.Integer(size / 4, size - 1);
      bytes[place] = static_cast<char>(~bytes[place]);
      ReadAll(Put(name, bytes));
      EXPECT_THAT(warnings_, ElementsAre(HasSubstr("damaged")))
          << name << " " << place;
    }
  }
}

TEST_F(AudioFiles, WarnOfWhatIsMissingInStereoAndInTheMiddle) {
  for (const std::string name : {"a.sph", "a.au", "a.w64", "a.caf", "a.aiff"}) {
    Output("sox $SENTENCE -c 2 " + name);
    ExpectLength(name, seconds_);
    ReadAll(Put(name, Get(name).substr(0, Get(name).size() * 2 / 3)));
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("cut short"))) << name;
  }
  for (const std::string kind : {"mp3", "ogg", "flac"}) {
    Output("ffmpeg -v error -i $SENTENCE -f " + kind + " - | cat >audio");
    ReadAll(Put("audio", Get("audio").replace(Get("audio").size() / 2, 1000,
                                              1000, 'x')));
    EXPECT_THAT(warnings_, ElementsAre(HasSubstr("damaged"))) << kind;
  }
}

TEST_F(AudioFiles, OfVideoFollowTheContainersClock) {
  for (const std::string form :
       {"-c:a aac v.mp4", "-c:a flac v.mkv", "-c:a mp2 v.ts"}) {
    Output(
        "rm -f v.*; ffmpeg -v error -f lavfi -i color=s=32x32:r=25:d=8 "
        "-itsoffset 4 -i $SENTENCE -c:v mpeg4 " +
        form + "; mv v.* video");
    ReadAll(Path("video"));
    EXPECT_NEAR(StartOfOriginal(4), 4, 0.04) << form;
  }
  Output(
      "sox $SENTENCE a.wav pad 2; ffmpeg -v error -i a.wav -af "
      "\"asetpts='PTS+gte(T,1)*3/TB'\" -c:a pcm_s16le gap.mkv");
  ReadAll(Path("gap.mkv"));
  EXPECT_NEAR(StartOfOriginal(5), 5, 0.01);
  Output(
      "ffmpeg -v error -i a.wav -af \"asetpts='PTS+gte(T,1)*30/TB'\" gap.ts");
  ReadAll(Path("gap.ts"));
  EXPECT_NEAR(StartOfOriginal(32), 32, 0.04);
}

TEST_F(AudioFiles, OfVideoGiveTheDefaultTrackOrTheChosenOne) {
  Output(
      "sox $SENTENCE short.wav trim 0 1; ffmpeg -v error -i short.wav -i "
      "$SENTENCE -map 0 -map 1 -c:a flac "
      "-metadata:s:a:1 language=eng -disposition:a:0 0 -disposition:a:1 "
      "default v.mkv");
  EXPECT_NEAR(ReadAll(Path("v.mkv")), seconds_, 0.01);
  EXPECT_THAT(warnings_,
              ElementsAre(HasSubstr("using sound track 2 'eng'; --track")));
  EXPECT_NEAR(ReadAll(Path("v.mkv"), {std::nullopt, 1}), 1, 0.01);
  EXPECT_THAT(warnings_, testing::IsEmpty());
  EXPECT_THAT(ErrorOf([&] {
                ReadAll(Path("v.mkv"), {std::nullopt, 3});
              }),
              HasSubstr("no sound track 3"));
  EXPECT_THAT(ErrorOf([&] {
                ReadAll(Path("short.wav"), {std::nullopt, 2});
              }),
              HasSubstr("only one sound track"));
}

TEST_F(AudioFiles, ThatAreCompressedAreNeverTakenForPcm) {
  for (const std::string form :
       {"mp3", "mp3 -id3v2_version 0 -ar 44100", "mp2", "adts", "ac3 -ar 48000",
        "mpegts", "ogg", "flac", "webm", "aiff", "au"}) {
    Output("ffmpeg -v error -i $SENTENCE -f " + form + " - | cat >audio");
    const auto open = [&] { OpenPcmStream(Path("audio"), {}, IgnoreWarning); };
    EXPECT_THAT(ErrorOf(open), HasSubstr("neither PCM nor")) << form;
    EXPECT_NEAR(ReadAll(Path("audio"), {PcmFormat(), std::nullopt}), seconds_,
                0.2)
        << form;
    if (form[0] != 'm') continue;
    Put("audio", Get("audio").substr(1001));  // As a radio stream is joined.
    EXPECT_THAT(ErrorOf(open), HasSubstr("neither PCM nor")) << form;
  }
}

TEST_F(AudioFiles, OfPcmNeverHaveASignatureWhereverTheyStart) {
  for (const std::string gain : {"0", "-40", "-60"}) {
    Output("sox -R $SENTENCE a.raw gain " + gain);
    const std::string bytes = Get("a.raw");
    for (size_t start = 0; start < bytes.size(); start += 1002) {
      const std::string_view head =
          std::string_view{bytes}.substr(start, kSignatureBytes);
      ASSERT_FALSE(HasAudioSignature(head) || LooksRandom(head))
          << gain << " " << start;
    }
  }
}

TEST_F(AudioFiles, KeepTheirSpeechWhenChannelsHaveOppositeOffsets) {
  Output(
      "sox -D $SENTENCE -e float l.wav dcshift 0.3; sox -D $SENTENCE -e float "
      "r.wav dcshift -0.3; sox -M l.wav r.wav a.wav");
  ReadAll(Path("a.wav"));
  EXPECT_THAT(samples_,
              testing::Pointwise(testing::FloatNear(1e-6F), original_));
}

TEST_F(AudioFiles, GiveAnyExcerptsExactly) {
  ExcerptReader reader(OpenAudioFile(Sentence(930), IgnoreWarning),
                       IgnoreWarning);
  Random random(1);
  for (int round = 0; round < 30; ++round) {
    const int start = random.Integer(0, static_cast<int>(original_.size()) - 1);
    const int end =
        random.Integer(start + 1, static_cast<int>(original_.size()));
    reader.MoveTo({start / 16000.0, end / 16000.0}, "part");
    samples_.clear();
    for (std::vector<float> block; reader.Read(&block);)
      samples_.insert(samples_.end(), block.begin(), block.end());
    ASSERT_TRUE(samples_ == std::vector<float>(original_.begin() + start,
                                               original_.begin() + end));
  }
}

}  // namespace
}  // namespace lexivox
