#include <map>
#include <set>

#include "tests/support/random_mixtures.h"
#include "tests/support/test_files.h"
#include "training/mixtures/mixture_stats.h"
#include "training/trees/tree_building.h"

namespace lexivox {
namespace {

constexpr PhoneId kNumTreePhones = 7;

// Phones 1 to 3 sound alike, as do 4 to 6. Five splits are planted.
int PlantedClass(Triphone phone, uint32_t state) {
  const bool is_final = phone.position == WordPosition::kEnd ||
                        phone.position == WordPosition::kSingle;
  if (phone.centre == 1 && state == 0) return phone.left >= 4 ? 1 : 0;
  if (phone.centre == 2 && state == 2) return phone.right == 5 ? 1 : 0;
  if (phone.centre == 6 && state == 1) return is_final ? 1 : 0;
  if (phone.centre == 4 && state == 2 && phone.right >= 1 && phone.right <= 3)
    return phone.left == 0 ? 2 : 1;
  return 0;
}

TEST(TreeBuilding, RecoversAPlantedTree) {
  Random random(5);
  ContextStats stats;
  for (PhoneId centre = 0; centre < kNumTreePhones; ++centre) {
    for (int i = 0; i < kNumTreePhones * kNumTreePhones * 4 * 3; ++i) {
      stats.states.push_back(
          {{static_cast<PhoneId>(i / 12 % kNumTreePhones), centre,
            static_cast<PhoneId>(i / 12 / kNumTreePhones),
            static_cast<WordPosition>(i % 4)},
           static_cast<uint8_t>(i / 4 % 3)});
    }
  }
  stats.sums.resize(7, static_cast<Eigen::Index>(stats.states.size()));
  for (Eigen::Index i = 0; i < stats.sums.cols(); ++i) {
    const auto [phone, state] = stats.states[i];
    const Eigen::Vector3f mean(
        6 * std::ceil(static_cast<float>(phone.centre) / 3), phone.centre,
        static_cast<float>(2 * PlantedClass(phone, state)));
    const Mixture source{Eigen::VectorXf::Ones(1), mean,
                         Eigen::Vector3f::Ones()};
    stats.sums.col(i) =
        TermsOf(DrawFrames(source, 10, &random)).rowwise().sum().cast<double>();
  }
  NativeModel model;
  model.phones.resize(kNumTreePhones);
  BuildTree(stats, {kNumTreePhones * kStatesInPhone + 5, 20}, &model);

  std::map<std::tuple<PhoneId, int, int>, std::set<SenoneId>> senones;
  for (const auto& [phone, state] : stats.states) {
    const SenoneId senone = model.tree.Senone(phone, state);
    senones[{phone.centre, state, PlantedClass(phone, state)}].insert(senone);
    ASSERT_NEAR(model.mixtures[senone].means(2), 2 * PlantedClass(phone, state),
                0.3);
  }
  EXPECT_EQ(senones.size(), model.mixtures.size());
  for (const auto& [planted, found] : senones) EXPECT_EQ(found.size(), 1);
}

}  // namespace
}  // namespace lexivox
