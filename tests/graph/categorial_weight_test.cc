#include "graph/fst/categorial_weight.h"

#include <gtest/gtest.h>

#include <sstream>

#include "tests/support/random_models.h"

namespace lexivox {
namespace {

CategorialWeight RandomCategory(Random* random) {
  if (random->Chance(0.1F)) return CategorialWeight::Zero();
  std::vector<CategorySymbol> history(random->Integer(0, 4));
  for (CategorySymbol& symbol : history)
    symbol = random->Integer(1, 2) * (random->Chance(0.4F) ? -1 : 1);
  return CategorialWeight(history);
}

template <class Weight>
void ExpectLeftSemiringLaws(const Weight& a, const Weight& b, const Weight& c) {
  EXPECT_EQ(Plus(Plus(a, b), c), Plus(a, Plus(b, c)));
  EXPECT_EQ(Plus(a, b), Plus(b, a));
  EXPECT_TRUE(Plus(a, b) == a || Plus(a, b) == b);
  EXPECT_EQ(Plus(a, Weight::Zero()), a);
  EXPECT_EQ(Times(Times(a, b), c), Times(a, Times(b, c)));
  EXPECT_TRUE(ApproxEqual(Times(Times(a, b), c), Times(a, Times(b, c))));
  EXPECT_EQ(Times(a, Weight::One()), a);
  EXPECT_EQ(Times(Weight::One(), a), a);
  EXPECT_EQ(Times(a, Weight::Zero()), Weight::Zero());
  EXPECT_EQ(Times(Weight::Zero(), a), Weight::Zero());
  EXPECT_EQ(Times(a, Plus(b, c)), Plus(Times(a, b), Times(a, c)));
  EXPECT_TRUE(b == Weight::Zero() ||
              ApproxEqual(Times(b, Divide(a, b, fst::DIVIDE_LEFT)), a));
  std::stringstream stream;
  a.Write(stream);
  Weight copy;
  copy.Read(stream);
  EXPECT_EQ(copy, a);
}

TEST(CategorialSemiring, ObeysTheLawsAloneAndWithTropicalWeights) {
  Random random(1);
  const auto random_pair = [&] {
    const CategorialWeight category = RandomCategory(&random);
    return category == CategorialWeight::Zero()
               ? TagWeight::Zero()
               : TagWeight(static_cast<float>(random.Integer(0, 2)), category);
  };
  for (int trial = 0; trial < 3000 && !HasFailure(); ++trial) {
    ExpectLeftSemiringLaws(RandomCategory(&random), RandomCategory(&random),
                           RandomCategory(&random));
    ExpectLeftSemiringLaws(random_pair(), random_pair(), random_pair());
  }
}

// Equations 8 and 9 of the paper, which an order on values would get wrong.
TEST(CategorialSemiring, OrdersByHistoryAndNotByValue) {
  const CategorialWeight a({1});
  const CategorialWeight b({2});
  const CategorialWeight c({3});
  const CategorialWeight reduces_to_a =
      Times(c, Divide(a, c, fst::DIVIDE_LEFT));
  EXPECT_EQ(reduces_to_a.Value(), a.Value());
  EXPECT_EQ(reduces_to_a.History(), (std::vector<CategorySymbol>{3, -3, 1}));
  EXPECT_EQ(Plus(reduces_to_a, Times(c, b)), Times(c, b));
}

}  // namespace
}  // namespace lexivox
