#include "graph/fst/acceptor.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/random_models.h"

namespace lexivox {
namespace {

TEST(Acceptors, AnswerRangeQueriesAsALinearScanDoes) {
  Random random(1);
  Acceptor::Builder builder;
  for (int state = 0; state < 20; ++state) {
    builder.AddState();
    for (int i = random.Integer(0, 200); i > 0; --i)
      builder.AddArc(random.Integer(1, 150), random.Real(0, 9), 0);
  }
  const Acceptor acceptor = builder.Build(0);
  for (int trial = 0; trial < 3000; ++trial) {
    ArcRange range = acceptor.arcs(random.Integer(0, 19));
    range.begin += random.Integer(0, static_cast<int>(range.size()));
    const Label label = random.Integer(0, 151);
    uint32_t first = range.begin;
    float least = kInfiniteCost;
    for (uint32_t arc = range.begin; arc < range.end; ++arc) {
      first += acceptor.label(arc) < label ? 1 : 0;
      least = std::min(least, acceptor.cost(arc));
    }
    ASSERT_EQ(acceptor.LowerBound(range, label), first);
    ASSERT_EQ(acceptor.MinCost(range), least);
  }
}

}  // namespace
}  // namespace lexivox
