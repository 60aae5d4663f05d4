#include "training/alignment/forced_alignment.h"

#include "tests/support/random_mixtures.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

using ForcedAlignment = FolderTest;

TEST_F(ForcedAlignment,
       RecoversPlantedStatesVariantsPausesAndCrossWordContexts) {
  TrainingLexicon lexicon({"one A B\none(2) C\ntwo B C A\n", "dict"},
                          IgnoreWarning);
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    NativeModel model;
    for (uint32_t senone = 0; senone < lexicon.phones().size() * kStatesInPhone;
         ++senone) {
      model.tree.nodes.push_back({ContextPart::kNone, {}, senone});
      model.mixtures.push_back(RandomMixture(30, 1, &random));
      model.loop_probabilities.push_back(0.5F);
    }
    const std::vector<WordId> words =
        lexicon.AddText("One, two [noise] one one two.", nullptr);
    std::vector<Triphone> phones;
    std::vector<uint32_t> variants;
    const PhoneId silence = lexicon.silence();
    for (const WordId word : words) {
      if (random.Chance(0.4F))
        phones.push_back(FillerState(silence, silence, 0).triphone);
      variants.push_back(
          random.Integer(
              1, static_cast<int>(lexicon.Pronunciations(word).size())) -
          1);
      const std::vector<PhoneId>& own =
          lexicon.Pronunciations(word)[variants.back()].phones;
      for (size_t i = 0; i < own.size(); ++i)
        phones.push_back(
            {silence, own[i], silence, PositionInWord(i, own.size())});
    }
    std::vector<std::pair<uint32_t, int32_t>> planted;
    Eigen::MatrixXf frames(30, 0);
    for (size_t i = 0; i < phones.size(); ++i) {
      if (phones[i].centre != silence && i > 0)
        phones[i].left = phones[i - 1].centre;
      if (phones[i].centre != silence && i + 1 < phones.size())
        phones[i].right = phones[i + 1].centre;
      for (uint32_t state = 0; state < kStatesInPhone; ++state) {
        const int length = random.Integer(1, 4);
        frames.conservativeResize(Eigen::NoChange, frames.cols() + length);
        frames.rightCols(length) =
            DrawFrames(model.mixtures[model.tree.Senone(phones[i], state)],
                       length, &random);
        planted.emplace_back(
            ContextState{phones[i], static_cast<uint8_t>(state)}.key(),
            frames.cols());
      }
    }

    const ClipAlignment alignment =
        ForceAlignment(words, frames, lexicon, model);
    std::vector<std::pair<uint32_t, int32_t>> found;
    for (const StateRun& run : alignment.runs)
      found.emplace_back(run.state.key(), run.end);
    EXPECT_EQ(words.size(), 5);
    EXPECT_EQ(found, planted);
    std::vector<uint32_t> taken;
    for (const SpokenWord& word : alignment.words)
      taken.push_back(word.variant);
    EXPECT_EQ(taken, variants);
    EXPECT_THAT(ForceAlignment(words, frames.leftCols(20), lexicon, model).runs,
                testing::IsEmpty());
  }
}

}  // namespace
}  // namespace lexivox
