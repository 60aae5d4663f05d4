#include "frontend/features/dc_blocker.h"

#include <cmath>

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

std::vector<float> Blocked(const std::vector<float>& samples, size_t chunk) {
  DcBlocker blocker(16000);
  std::vector<float> all;
  for (size_t start = 0; start < samples.size(); start += chunk) {
    const Span<float> part = blocker.Process(Span<float>(samples).Slice(
        start, std::min(start + chunk, samples.size())));
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

TEST(DcBlockers, GiveTheSameForAnyOffsetAndAnyChunks) {
  std::vector<float> samples = ReadSamples(Sentence(930));
  const std::vector<float> expected = Blocked(samples, 1 << 20);
  for (float& sample : samples) sample += 0.25F;
  EXPECT_THAT(Blocked(samples, 7),
              testing::Pointwise(testing::FloatNear(1e-7F), expected));
}

TEST(DcBlockers, PassAToneAndLeaveDigitalSilenceFlat) {
  std::vector<float> samples(20000);
  for (size_t i = 0; i < 16000; ++i)
    samples[i] = 0.3F + 0.1F * std::sin(0.05F * static_cast<float>(i));
  const std::vector<float> blocked = Blocked(samples, 100);
  for (size_t i = 8000; i < 16000; ++i)
    ASSERT_NEAR(blocked[i], samples[i] - 0.3F, 0.002) << i;
  EXPECT_THAT(std::vector<float>(blocked.begin() + 16200, blocked.end()),
              testing::Each(0));
}

}  // namespace

}  // namespace lexivox
