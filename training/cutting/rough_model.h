#ifndef LEXIVOX_TRAINING_CUTTING_ROUGH_MODEL_H_
#define LEXIVOX_TRAINING_CUTTING_ROUGH_MODEL_H_

#include <Eigen/Core>
#include <vector>

#include "training/cutting/rough_speech.h"
#include "training/cutting/text_chain.h"
#include "training/cutting/word_places.h"
#include "training/job.h"

namespace lexivox {

// One Gaussian for each half of a phone, learned from nothing but recordings
// and their texts, however long. It weighs all alignments at once (Baum-Welch):
// with no model yet, the best one would be minutes off, and stay there.
class RoughModel {
 public:
  // The lexicon must outlive it.
  RoughModel(const std::vector<const Clip*>& clips,
             const TrainingLexicon& lexicon, const Job& job);

  WordPlaces Place(const Clip& clip) const;

 private:
  struct Lesson {
    RoughSpeech speech;
    TextChain chain;
  };

  // A column for each sound, with its sums of 1, x and x².
  using Moments = Eigen::MatrixXd;

  static Eigen::MatrixXf Powers(const RoughSpeech& speech, Eigen::Index first,
                                Eigen::Index count);
  void Start(const std::vector<Lesson>& lessons);
  void Learn(const std::vector<Lesson>& lessons, Eigen::Index num_frames,
             bool ties_halves, const Job& job);
  void Estimate(const Moments& moments, bool ties_halves);
  // Beside the likelihood of any speech. The gap's is that of silence.
  Eigen::ArrayXXd LogRatios(const RoughSpeech& speech, Eigen::Index first,
                            Eigen::Index count) const;
  Eigen::ArrayXXd Likelihoods(const RoughSpeech& speech, Eigen::Index first,
                              Eigen::Index count) const;
  // Returns the log-likelihood.
  double Gather(const Lesson& lesson, Moments* moments) const;

  const TrainingLexicon& lexicon_;
  Eigen::MatrixXf weights_;  // From 1, x and x² to each sound's log-likelihood.
  Eigen::ArrayXd shares_;    // Of the speech, by sound.
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CUTTING_ROUGH_MODEL_H_
