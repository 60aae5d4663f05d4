#ifndef LEXIVOX_TRAINING_CUTTING_TEXT_CHAIN_H_
#define LEXIVOX_TRAINING_CUTTING_TEXT_CHAIN_H_

#include <Eigen/Core>
#include <functional>
#include <vector>

#include "training/speech/training_lexicon.h"

namespace lexivox {

// A whole text as one row of HMM states, for sums over all its alignments with
// a recording of any length. Before each word and after the last is a gap, for
// pauses and other speech. A path may pass over a gap, or at a price over a
// word.
class TextChain {
 public:
  static constexpr int kSoundsInPhone = 2;
  static constexpr int kGapSound = 0;
  // The others count from 1, by phone.
  static int CountSounds(const TrainingLexicon& lexicon);

  // Gives the likelihood of each sound in some frames, a column each.
  using Likelihoods =
      std::function<Eigen::ArrayXXd(Eigen::Index first, Eigen::Index count)>;
  // Takes a frame, the posterior of each sound, and the likeliest state.
  using FrameUser = std::function<void(
      Eigen::Index frame, const Eigen::VectorXd& posteriors, size_t state)>;

  // The words take about `num_speech_frames`.
  TextChain(Span<WordId> words, const TrainingLexicon& lexicon,
            double num_speech_frames);

  // Of the word that a state belongs to, or that its gap comes before.
  size_t WordOf(size_t state) const { return words_[state]; }
  bool IsGap(size_t state) const { return sounds_[state] == kGapSound; }

  // The forward-backward algorithm, from the last frame to the first. It keeps
  // a band of states around the best, and the bands of only a few frames, so
  // its time is linear and its memory small. Unless `is_whole`, the frames may
  // end anywhere in the text. Returns their log-likelihood.
  double Sum(Eigen::Index num_frames, bool is_whole,
             const Likelihoods& likelihoods, const FrameUser& use) const;

 private:
  // The weights of the states from `first` on.
  struct Band {
    size_t end() const { return first + weights.size(); }

    size_t first = 0;
    std::vector<double> weights;
  };

  void AddState(int sound, size_t word, double stay);
  // Adds the logarithm of what the weights were divided by to `log_scale`.
  Band Advance(const Band& before, const double* likelihoods,
               double* log_scale) const;
  Band Retreat(const Band& after, const double* likelihoods,
               const Band& shape) const;

  // These are by state. Beside the one before it, a state may be reached by a
  // jump from one other.
  std::vector<int> sounds_;
  std::vector<uint32_t> words_;
  std::vector<double> stay_weights_;
  std::vector<double> step_weights_;
  std::vector<double> jump_weights_;
  std::vector<uint32_t> jump_sources_;
  size_t longest_jump_ = 2;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CUTTING_TEXT_CHAIN_H_
