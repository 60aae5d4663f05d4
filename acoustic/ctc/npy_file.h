#ifndef LEXIVOX_ACOUSTIC_CTC_NPY_FILE_H_
#define LEXIVOX_ACOUSTIC_CTC_NPY_FILE_H_

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "acoustic/ctc/score_matrix.h"
#include "acoustic/topology.h"
#include "frontend/audio/audio_source.h"
#include "frontend/audio/excerpt_reader.h"

namespace lexivox {

// Views the array of a NumPy .npy file. Nothing in it is run or unpickled.
ScoreMatrix ParseNpy(std::string_view bytes, const std::string& name);

// Gives the rows of such a file, end to end, as a source whose rate is
// kRateOfScores. Throws unless they are scores over the topology's labels.
std::unique_ptr<AudioSource> OpenScoreFile(const std::string& path,
                                           const Topology& topology,
                                           const Excerpt& excerpt = {});

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CTC_NPY_FILE_H_
