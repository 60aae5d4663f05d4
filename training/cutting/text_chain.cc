#include "training/cutting/text_chain.h"

#include <algorithm>
#include <cmath>

namespace lexivox {
namespace {

constexpr size_t kMostStatesInBand = 3000;
// Beside the best. A path that waits out other speech must survive.
constexpr double kLeastWeight = 1e-120;
constexpr Eigen::Index kFramesInBlock = 256;

constexpr double kGapStay = 0.93;
constexpr double kGapChance = 0.15;
constexpr double kSkipChance = 0.002;

}  // namespace

int TextChain::CountSounds(const TrainingLexicon& lexicon) {
  return 1 + kSoundsInPhone * static_cast<int>(lexicon.phones().size());
}

void TextChain::AddState(int sound, size_t word, double stay) {
  step_weights_.push_back(sounds_.empty() ? 0 : 1 - stay_weights_.back());
  jump_weights_.push_back(0);
  jump_sources_.push_back(sounds_.size());
  sounds_.push_back(sound);
  words_.push_back(word);
  stay_weights_.push_back(stay);
}

TextChain::TextChain(Span<WordId> words, const TrainingLexicon& lexicon,
                     double num_speech_frames) {
  double num_states = 0;
  for (const WordId word : words)
    num_states +=
        kSoundsInPhone *
        static_cast<double>(lexicon.Pronunciations(word)[0].phones.size());
  const double stay =
      std::clamp(1 - num_states / num_speech_frames, 0.25, 0.75);
  AddState(kGapSound, 0, kGapStay);
  for (size_t word = 0; word < words.size(); ++word) {
    const size_t gap = sounds_.size() - 1;
    for (const PhoneId phone : lexicon.Pronunciations(words[word])[0].phones) {
      for (int half = 0; half < kSoundsInPhone; ++half)
        AddState(1 + kSoundsInPhone * phone + half, word, stay);
    }
    if (word > 0) {
      jump_sources_[gap + 1] = gap - 1;
      jump_weights_[gap + 1] = (1 - stay) * (1 - kGapChance);
    }
    AddState(kGapSound, word + 1, kGapStay);
    step_weights_.back() *= kGapChance;
    jump_sources_.back() = gap;
    jump_weights_.back() = kSkipChance;
    longest_jump_ = std::max(longest_jump_, sounds_.size() - 1 - gap);
  }
}

TextChain::Band TextChain::Advance(const Band& before,
                                   const double* likelihoods,
                                   double* log_scale) const {
  const size_t end = std::min(before.end() + longest_jump_, sounds_.size());
  std::vector<double> padded(end - before.first + longest_jump_);
  std::copy(before.weights.begin(), before.weights.end(),
            &padded[longest_jump_]);
  const auto old = [&](size_t state) {
    return padded[state + longest_jump_ - before.first];
  };
  Eigen::ArrayXd next(end - before.first);
  for (size_t state = before.first; state < end; ++state)
    next[static_cast<Eigen::Index>(state - before.first)] =
        (old(state) * stay_weights_[state] +
         old(state - 1) * step_weights_[state] +
         old(jump_sources_[state]) * jump_weights_[state]) *
        likelihoods[sounds_[state]];
  const double most = next.maxCoeff();
  *log_scale += std::log(most);
  next = (next < kLeastWeight * most).select(0, next * (1 / most));
  const double* first = next.data();
  const double* last = first + next.size() - 1;
  while (*first == 0) ++first;
  while (*last == 0) --last;
  const double* best = std::max_element(first, last + 1);
  while (static_cast<size_t>(last - first) >= kMostStatesInBand)
    (best - first > last - best) ? ++first : --last;
  return {before.first + (first - next.data()), {first, last + 1}};
}

TextChain::Band TextChain::Retreat(const Band& after, const double* likelihoods,
                                   const Band& shape) const {
  const size_t first = std::min(shape.first, after.first);
  std::vector<double> sums(std::max(shape.end(), after.end()) - first +
                           longest_jump_);
  const auto sum = [&](size_t state) -> double& {
    return sums[state + longest_jump_ - first];
  };
  for (size_t state = after.first; state < after.end(); ++state) {
    const double onward =
        after.weights[state - after.first] * likelihoods[sounds_[state]];
    sum(state) += onward * stay_weights_[state];
    sum(state - 1) += onward * step_weights_[state];
    sum(jump_sources_[state]) += onward * jump_weights_[state];
  }
  const double* kept = &sum(shape.first);
  return {shape.first, {kept, kept + shape.weights.size()}};
}

double TextChain::Sum(Eigen::Index num_frames, bool is_whole,
                      const Likelihoods& likelihoods,
                      const FrameUser& use) const {
  std::vector<Band> block_starts = {{0, {1}}};
  std::vector<Band> bands;
  Eigen::ArrayXXd block;
  const auto go_through = [&](size_t index) {
    const auto first = static_cast<Eigen::Index>(index) * kFramesInBlock;
    block = likelihoods(first, std::min(kFramesInBlock, num_frames - first));
    double log_scale = 0;
    bands = {block_starts[index]};
    for (Eigen::Index i = 0; i < block.cols(); ++i)
      bands.push_back(Advance(bands.back(), block.col(i).data(), &log_scale));
    return log_scale;
  };
  double log_likelihood = 0;
  for (Eigen::Index first = 0; first < num_frames; first += kFramesInBlock) {
    log_likelihood += go_through(block_starts.size() - 1);
    block_starts.push_back(bands.back());
  }
  // A path that stops short of the text's end pays as if it skipped the rest.
  Band after = block_starts.back();
  const size_t last_word = words_[after.end() - 1];
  for (size_t state = after.first; state < after.end(); ++state)
    after.weights[state - after.first] =
        is_whole ? std::max(std::pow(kSkipChance, last_word - words_[state]),
                            kLeastWeight)
                 : 1;
  Eigen::VectorXd posteriors(block.rows());
  for (size_t index = block_starts.size() - 1; index-- > 0;) {
    go_through(index);
    for (Eigen::Index i = block.cols(); i-- > 0;) {
      const Band& reached = bands[i + 1];
      posteriors.setZero();
      std::pair<double, size_t> best(0, reached.first);
      for (size_t j = 0; j < reached.weights.size(); ++j) {
        const double weight = reached.weights[j] * after.weights[j];
        posteriors[sounds_[reached.first + j]] += weight;
        if (weight > best.first) best = {weight, reached.first + j};
      }
      const double scale = 1 / posteriors.sum();
      use(static_cast<Eigen::Index>(index) * kFramesInBlock + i,
          posteriors *= scale, best.second);
      // What can no longer matter goes, before it becomes a slow subnormal.
      for (size_t j = 0; j < reached.weights.size(); ++j) {
        double& weight = after.weights[j];
        weight =
            weight * scale * reached.weights[j] < 1e-30 ? 0 : weight * scale;
      }
      after = Retreat(after, block.col(i).data(), bands[i]);
    }
  }
  return log_likelihood;
}

}  // namespace lexivox
