#ifndef LEXIVOX_BASE_ROUNDING_H_
#define LEXIVOX_BASE_ROUNDING_H_

#include <cmath>

namespace lexivox {

// To three places, as results show times, confidences and costs.
inline double Rounded(double value) { return std::round(value * 1000) / 1000; }

}  // namespace lexivox

#endif  // LEXIVOX_BASE_ROUNDING_H_
