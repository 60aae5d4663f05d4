#ifndef LEXIVOX_TRAINING_CUTTING_ROUGH_SPEECH_H_
#define LEXIVOX_TRAINING_CUTTING_ROUGH_SPEECH_H_

#include <Eigen/Core>
#include <vector>

#include "training/corpus/corpus_check.h"

namespace lexivox {

// A clip of any length as a first, rough model hears it: few features in long
// frames, each beside the speech around it.
struct RoughSpeech {
  static constexpr double kFrameSeconds = 0.02;
  static constexpr Eigen::Index kNumFeatures = 26;

  // It has no frames if the clip cannot be read.
  explicit RoughSpeech(const Clip& clip);

  Eigen::Index num_frames() const { return features.cols(); }
  void Shorten(Eigen::Index most_frames);

  Eigen::MatrixXf features;  // A column for each frame.
  std::vector<bool> is_loud;
  std::vector<bool> is_blank;  // Digital silence.
  double num_loud = 0;         // Also of what Shorten() took.
  bool is_whole = true;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CUTTING_ROUGH_SPEECH_H_
