#ifndef LEXIVOX_FRONTEND_FEATURES_DC_BLOCKER_H_
#define LEXIVOX_FRONTEND_FEATURES_DC_BLOCKER_H_

#include <vector>

#include "base/array.h"

namespace lexivox {

// Takes a DC offset out of a stream, so that adding a constant to the samples
// changes nothing. The result does not depend on how they are chunked.
class DcBlocker {
 public:
  explicit DcBlocker(int sample_rate_hz) : sample_rate_hz_(sample_rate_hz) {}

  // Valid until the next call.
  Span<float> Process(Span<float> samples);

 private:
  int sample_rate_hz_;
  double mean_ = 0;
  int num_averaged_ = 0;
  float previous_ = 0;
  int num_repeats_ = 0;
  std::vector<float> output_;
};

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_FEATURES_DC_BLOCKER_H_
