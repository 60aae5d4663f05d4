#ifndef LEXIVOX_ACOUSTIC_GMM_SPEAKER_PROFILE_H_
#define LEXIVOX_ACOUSTIC_GMM_SPEAKER_PROFILE_H_

#include <string>
#include <string_view>

#include "acoustic/gmm/speaker.h"

namespace lexivox {

// A speaker profile is only good for the acoustic model that it was made with.
void WriteProfile(const Speaker& speaker, const GmmModel& model,
                  const std::string& path);
// That of the model that a profile was made with.
uint64_t ProfileFingerprint(std::string_view bytes, const std::string& name);
Speaker ParseProfile(std::string_view bytes, const std::string& name,
                     const GmmModel& model);

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_GMM_SPEAKER_PROFILE_H_
