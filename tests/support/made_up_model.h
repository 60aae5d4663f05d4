#ifndef LEXIVOX_TESTS_SUPPORT_MADE_UP_MODEL_H_
#define LEXIVOX_TESTS_SUPPORT_MADE_UP_MODEL_H_

#include <memory>
#include <string_view>
#include <vector>

#include "acoustic/acoustic_model.h"

namespace lexivox {

// A model with no features and no Gaussians. Its phones are SIL and A to E,
// each of one state, and it hears the n-th in a buzz of amplitude n / 10. Its
// streams fail the test if a frame is read too early or after it was dropped.
std::shared_ptr<const AcousticModel> MadeUpModel(double frame_seconds);

inline constexpr double kMadeUpPhoneSeconds = 0.2;
inline constexpr double kMadeUpDelaySeconds = 0.12;

// At 16 kHz, a character for each phone: '.' is silence, 'a' to 'e' are A to E,
// and '?' is between D and E, nearer to D.
std::vector<float> MadeUpSpeech(std::string_view phones);

}  // namespace lexivox

#endif  // LEXIVOX_TESTS_SUPPORT_MADE_UP_MODEL_H_
