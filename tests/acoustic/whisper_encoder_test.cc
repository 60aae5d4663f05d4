#include "acoustic/neural/whisper_encoder.h"

#include "acoustic/neural/window_cutter.h"
#include "base/sealed_file.h"
#include "base/text_reader.h"
#include "tests/support/neural_models.h"
#include "tests/support/test_files.h"
#include "training/dice.h"

namespace lexivox {
namespace {

// As whisper_reference.py takes them.
RowMatrix ReferenceBands(float gain = 1) {
  std::vector<float> samples = ReadSamples(Sentence(930));
  samples.resize(70 * 320);
  std::fill_n(samples.begin(), 201, 0);
  for (float& sample : samples) sample *= gain;
  RowMatrix bands;
  WindowCutter cutter(/*is_live=*/false, [&](const EncoderWindow& window) {
    bands = window.Bands();
  });
  cutter.Accept(samples);
  cutter.Finish();
  return bands;
}

// Returns how many rows the reference has of that name.
int ExpectReference(std::string_view name, const RowMatrix& rows) {
  int num_rows = 0;
  for (TextReader reader = TextReader::Open(
           LEXIVOX_SOURCE_DIR "/tests/acoustic/whisper_reference.txt");
       reader.NextLine();) {
    const std::vector<std::string_view>& fields = reader.fields();
    if (fields[0] != name) continue;
    ++num_rows;
    EXPECT_EQ(fields.size(), 2 + rows.cols());
    const uint32_t row = reader.ToCount(fields[1], rows.rows() - 1);
    double miss = 0;
    for (Eigen::Index i = 0; i < rows.cols(); ++i)
      miss = std::max(
          miss, std::abs(rows(row, i) - reader.ToNumber(fields.at(2 + i))));
    EXPECT_LT(miss, 0.002) << name << " " << row;
  }
  return num_rows;
}

TEST(LogMel, AgreesWithTransformersAtAnyGain) {
  EXPECT_EQ(ExpectReference("bands", ReferenceBands()), 5);
  EXPECT_EQ(ExpectReference("bands", ReferenceBands(0.01F)), 5);
}

TEST(WhisperEncoder, AgreesWithTransformersInFloatsAndWithThoseInBytes) {
  const std::string path = TinyEncoderFolder() + "/" + kEncoderFile;
  const std::vector<uint32_t> taps = {3, 4};
  const RowMatrix bands = ReferenceBands();
  const RowMatrix plain = EncodePlainly(
      Safetensors(File::OpenForReading(path).Map(), path), bands, taps);
  EXPECT_EQ(ExpectReference("encoded", plain), 3);
  const RowMatrix rounded =
      WhisperEncoder::Load(TinyEncoderFolder()).Encode(bands, taps);
  // Beside what tells frames apart, and in each frame.
  const RowMatrix varying = plain.rowwise() - plain.colwise().mean();
  EXPECT_LT((rounded - plain).norm(), 0.13 * varying.norm());
  EXPECT_LT((rounded - plain).rowwise().norm().maxCoeff(),
            0.27 * varying.rowwise().norm().mean());
}

Safetensors TensorsOf(const std::string& header, std::string_view data = "") {
  std::string bytes;
  AppendValue<uint64_t>(header.size(), &bytes);
  bytes += header;
  bytes += data;
  return {std::vector<char>(bytes.begin(), bytes.end()), "file"};
}

std::string HeaderOf(const char* type, int size, int num_bytes) {
  return fmt::format(
      R"({{"__metadata__":{{"format":"pt"}},)"
      R"("a":{{"dtype":"{}","shape":[{}],"data_offsets":[0,{}]}}}})",
      type, size, num_bytes);
}

TEST(Safetensors, ReadsFloatsOfEachWidth) {
  const std::string_view data("\x00\x00\xc0\x3f", 4);
  EXPECT_THAT(TensorsOf(HeaderOf("F32", 1, 4), data).Read("a", {1}),
              ElementsAre(1.5));
  EXPECT_THAT(TensorsOf(HeaderOf("BF16", 2, 4), data).Read("a", {2}),
              ElementsAre(0, 1.5));
  EXPECT_THAT(TensorsOf(HeaderOf("F16", 2, 4), data).Read("a", {2}),
              ElementsAre(0, 1.9375));
}

TEST(Safetensors, NamesWhatIsWrong) {
  const auto error = [](const std::string& header, std::string_view data) {
    return ErrorOf([&] { TensorsOf(header, data).Read("a", {1}); });
  };
  EXPECT_THAT(error(HeaderOf("F32", 1, 4), "abc"), HasSubstr("cut short"));
  EXPECT_THAT(error(HeaderOf("F32", 2, 4), "1111"), HasSubstr("shape [2]"));
  EXPECT_THAT(error(HeaderOf("F16", 1, 4), "1111"), HasSubstr("damaged"));
  EXPECT_THAT(error(HeaderOf("I8", 1, 1), "1"), HasSubstr("type 'I8'"));
  EXPECT_THAT(error(HeaderOf("F32", 1, 4), "\xff\xff\xff\xff"),
              HasSubstr("damaged"));
  EXPECT_THAT(error("{\"a\":1}", ""), HasSubstr("header is damaged"));
  EXPECT_THAT(error("<html>", ""), HasSubstr("not a safetensors file"));
  EXPECT_THAT(ErrorOf([] { WhisperEncoder(TensorsOf("{}")); }),
              HasSubstr("holds no encoder of Whisper"));
}

// Each cut comes after that many samples.
std::vector<EncoderWindow> WindowsOf(const std::vector<float>& samples,
                                     bool is_live, std::vector<size_t> cuts,
                                     size_t chunk) {
  std::vector<EncoderWindow> windows;
  WindowCutter cutter(is_live, [&](EncoderWindow window) {
    windows.push_back(std::move(window));
  });
  cuts.push_back(samples.size());
  size_t done = 0;
  for (const size_t end : cuts) {
    for (; done < end; done = std::min(done + chunk, end))
      cutter.Accept({&samples[done], std::min(chunk, end - done)});
    if (end < samples.size()) cutter.Cut();
  }
  cutter.Finish();
  return windows;
}

TEST(WindowCutter, KeepsEachFrameOnceWhateverTheCutsAndChunks) {
  for (int seed = 0; seed < 4; ++seed) {
    Dice dice(seed);
    std::vector<float> samples(400000 + dice.Below(1000));
    for (float& sample : samples) sample = dice.Between(-0.1F, 0.1F);
    std::vector<size_t> cuts = {dice.Below(300)};
    for (int i = 0; i < seed; ++i)
      cuts.push_back(cuts.back() + dice.Below(100000));
    const auto whole = WindowsOf(samples, seed % 2 == 1, cuts, samples.size());
    const auto chunked = WindowsOf(samples, seed % 2 == 1, cuts, 333);
    ASSERT_EQ(whole.size(), chunked.size());
    FrameIndex reached = 0;
    for (size_t i = 0; i < whole.size(); ++i) {
      const EncoderWindow& window = whole[i];
      EXPECT_EQ(std::exchange(reached, window.kept.end), window.kept.first);
      EXPECT_EQ(window.sounds.size(), window.kept.size());
      EXPECT_GE(window.num_leading,
                std::min<FrameIndex>(window.kept.first, 50));
      EXPECT_LE(window.energies.rows(), 2 * kEncoderClock.FramesIn(12));
      ASSERT_EQ(window.energies.rows(), chunked[i].energies.rows());
      EXPECT_TRUE(window.energies == chunked[i].energies);
    }
    EXPECT_EQ(reached, (samples.size() + 159) / 160 / 2);
  }
}

}  // namespace
}  // namespace lexivox
