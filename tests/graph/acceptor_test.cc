#include "graph/fst/acceptor.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/random_models.h"

namespace lexivox {
namespace {

TEST(Grammars, AnswerRangeQueriesAsALinearScanDoes) {
  Random random(1);
  Grammar::Builder builder;
  for (int state = 0; state < 20; ++state) {
    builder.AddState();
    for (int i = random.Integer(0, 200); i > 0; --i)
      builder.AddArc(random.Integer(1, 150), random.Real(0, 9), 0);
  }
  const Grammar grammar = builder.Build(0);
  for (int trial = 0; trial < 3000; ++trial) {
    ArcRange range = grammar.arcs(random.Integer(0, 19));
    range.begin += random.Integer(0, static_cast<int>(range.size()));
    const Label label = random.Integer(0, 151);
    uint32_t first = range.begin;
    float least = kInfiniteCost;
    for (uint32_t arc = range.begin; arc < range.end; ++arc) {
      first += grammar.label(arc) < label ? 1 : 0;
      least = std::min(least, grammar.cost(arc));
    }
    ASSERT_EQ(grammar.LowerBound(range, label), first);
    ASSERT_EQ(grammar.MinCost(range), least);
  }
}

}  // namespace
}  // namespace lexivox
