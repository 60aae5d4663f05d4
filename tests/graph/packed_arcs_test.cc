#include "graph/fst/packed_arcs.h"

#include "tests/support/random_models.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

TEST(PackedAcceptorArcs, KeepNumbersOfAnySizeAndCostsToTheirStatedPrecision) {
  Random random(1);
  for (int label_bits = 1; label_bits <= 31; label_bits += 5) {
    for (int state_bits = 1; state_bits <= 31; state_bits += 3) {
      const auto draw = [&](int bits) {
        return static_cast<uint32_t>(random.Integer(0, INT32_MAX - 1)) >>
               (31 - bits);
      };
      std::vector<PackedArcs::Arc> arcs = {{0, kInfiniteCost, 0}};
      for (int i = 0; i < 30; ++i)
        arcs.push_back(
            {draw(label_bits), random.Real(-20, 20), draw(state_bits)});
      const PackedArcs packed(arcs);
      ASSERT_EQ(packed.cost(0), kInfiniteCost);
      for (size_t i = 1; i < arcs.size(); ++i) {
        ASSERT_EQ(packed.label(i), arcs[i].label);
        ASSERT_EQ(packed.next(i), arcs[i].next);
        ASSERT_NEAR(
            packed.cost(i), arcs[i].cost,
            label_bits + state_bits <= 32 ? 0 : std::abs(arcs[i].cost) / 65536);
      }
    }
  }
}

TEST(PackedAcceptorArcs, TakeSevenBytesForALargeModelsCosts) {
  Random random(2);
  for (int state_bits = 17; state_bits <= 22; ++state_bits) {
    std::vector<PackedArcs::Arc> arcs = {
        {0xffff, 30.9999F, (1U << state_bits) - 1}, {0, 0, 0}};
    for (int i = 0; i < 100; ++i)
      arcs.push_back(
          {static_cast<Label>(random.Integer(0, 0xffff)), random.Real(0, 30),
           static_cast<uint32_t>(random.Integer(0, (1 << state_bits) - 1))});
    const PackedArcs packed(arcs);
    EXPECT_EQ(packed.address(1) - packed.address(0), 7);
    for (size_t i = 0; i < arcs.size(); ++i) {
      ASSERT_EQ(packed.label(i), arcs[i].label);
      ASSERT_EQ(packed.next(i), arcs[i].next);
      ASSERT_NEAR(packed.cost(i), arcs[i].cost, 1.0 / 8192);
    }
  }
}

}  // namespace
}  // namespace lexivox
