#include "frontend/audio/sample_ring.h"

#include <thread>

#include "tests/support/test_files.h"

namespace lexivox {
namespace {

TEST(SampleRings, PutZerosWhereSamplesWereLost) {
  SampleRing ring(4);
  const std::vector<float> samples = {1, 2, 3, 4, 5, 6, 7};
  std::vector<float> read;
  ring.Write(samples.data(), 6);
  ring.Read(&read);
  EXPECT_THAT(read, ElementsAre(1, 2, 3, 4));
  EXPECT_EQ(ring.TakeNumLost(), 2);
  ring.Write(&samples[6], 1);
  ring.Read(&read);
  EXPECT_THAT(read, ElementsAre(0, 0, 7));
}

TEST(SampleRings, KeepEverySampleAtItsTimeAcrossThreads) {
  constexpr int kCount = 200000;
  SampleRing ring(64);
  std::atomic<bool> is_done{false};
  std::thread writer([&] {
    for (int i = 1; !is_done; ++i) {
      const auto sample = static_cast<float>(i);
      ring.Write(&sample, i <= kCount ? 1 : 0);
      if (i > kCount) i = kCount;
    }
  });
  int time = 0;
  uint64_t num_zeros = 0;
  for (std::vector<float> read; time < kCount; std::this_thread::yield()) {
    ring.Read(&read);
    for (const float sample : read) {
      ++time;
      num_zeros += sample == 0 ? 1 : 0;
      EXPECT_TRUE(sample == 0 || sample == static_cast<float>(time));
    }
  }
  is_done = true;
  writer.join();
  EXPECT_EQ(ring.TakeNumLost(), num_zeros);
}

}  // namespace
}  // namespace lexivox
