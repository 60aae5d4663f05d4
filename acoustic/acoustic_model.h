#ifndef LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_
#define LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_

#include <memory>

#include "acoustic/calibration.h"
#include "acoustic/score_stream.h"
#include "acoustic/topology.h"

namespace lexivox {

// All that the graph and the search know of a model, whatever gives its scores.
struct AcousticModel {
  AcousticModel() = default;
  virtual ~AcousticModel() = default;

  // For samples that had `source_rate_hz` before they were resampled. The model
  // must outlive the stream.
  virtual std::unique_ptr<ScoreStream> OpenStream(
      int source_rate_hz, const Effort& effort) const = 0;
  // Audio at a lower rate lacks a part of what the model listens to.
  virtual float least_source_rate_hz() const {
    return static_cast<float>(topology.clock.sample_rate_hz);
  }
  // If not 0, its streams take rows of so many scores in place of samples.
  virtual size_t scores_per_frame() const { return 0; }
  // How long so many samples or scores last.
  double SecondsIn(size_t count, int source_rate_hz) const {
    return scores_per_frame() == 0
               ? static_cast<double>(count) / source_rate_hz
               : topology.clock.SecondsAt(
                     static_cast<FrameIndex>(count / scores_per_frame()));
  }
  // Whether learning a speaker changes its scores.
  virtual bool can_adapt() const { return false; }

  Topology topology;
  Calibration calibration;

 protected:
  AcousticModel(const AcousticModel&) = default;
  AcousticModel& operator=(const AcousticModel&) = default;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_ACOUSTIC_MODEL_H_
