#ifndef LEXIVOX_DECODER_MODEL_ACOUSTIC_LOADER_H_
#define LEXIVOX_DECODER_MODEL_ACOUSTIC_LOADER_H_

#include <memory>

#include "acoustic/acoustic_model.h"
#include "acoustic/gmm/model_folder.h"
#include "decoder/model/model_place.h"
#include "lexivox/lexivox.h"

namespace lexivox {

// The acoustic model that some options name, of whatever kind. `gmm` is the
// place's own, if it has one.
std::shared_ptr<const AcousticModel> LoadAcoustic(const ModelOptions& options,
                                                  const ModelPlace& place,
                                                  const ModelFolder& gmm);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_ACOUSTIC_LOADER_H_
