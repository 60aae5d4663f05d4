#include "training/cutting/text_chain.h"

#include "tests/support/test_files.h"
#include "training/dice.h"

namespace lexivox {
namespace {

// Far longer than the band, with a stretch of other speech and unspoken words.
TEST(TextChains, FindPlantedWordsAmongNoisyLikelihoods) {
  TrainingLexicon lexicon({"a A B\nb C A D\nc D C\nd B D A C\n", "dict"},
                          IgnoreWarning);
  Dice dice(3);
  std::string text;
  for (int i = 0; i < 900; ++i) text += {"abcd"[dice.Below(4)], ' '};
  const std::vector<WordId> words = lexicon.AddText(text, nullptr);
  std::vector<int> sounds;
  std::vector<size_t> planted;
  for (size_t word = 0; word < words.size(); ++word) {
    if (word >= 600 && word < 610) continue;
    sounds.resize(sounds.size() + (word == 300 ? 400 : dice.Below(4)),
                  TextChain::kGapSound);
    planted.resize(sounds.size(), SIZE_MAX);
    for (const PhoneId phone : lexicon.Pronunciations(words[word])[0].phones) {
      for (const int half : {1, 2})
        sounds.resize(sounds.size() + 1 + dice.Below(3), 2 * phone + half);
    }
    planted.resize(sounds.size(), word);
  }
  const auto size = static_cast<Eigen::Index>(sounds.size());
  Eigen::ArrayXXd all(TextChain::CountSounds(lexicon), size);
  for (double& each : all.reshaped()) each = dice.LogBetween(0.05F, 1);
  for (Eigen::Index frame = 0; frame < size; ++frame)
    all(sounds[frame], frame) *= 20;
  const TextChain chain(words, lexicon, static_cast<double>(size));
  double num_right = 0;
  Eigen::Index next = size;
  chain.Sum(
      size, /*is_whole=*/true,
      [&](Eigen::Index first, Eigen::Index count) -> Eigen::ArrayXXd {
        return all.middleCols(first, count);
      },
      [&](Eigen::Index frame, const Eigen::VectorXd& posteriors, size_t state) {
        ASSERT_EQ(frame, --next);
        ASSERT_NEAR(posteriors.sum(), 1, 1e-9);
        num_right += planted[frame] ==
                     (chain.IsGap(state) ? SIZE_MAX : chain.WordOf(state));
      });
  EXPECT_EQ(next, 0);
  EXPECT_GT(num_right / static_cast<double>(size), 0.96);
}

}  // namespace
}  // namespace lexivox
