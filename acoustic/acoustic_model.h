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
