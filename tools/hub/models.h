#ifndef LEXIVOX_TOOLS_HUB_MODELS_H_
#define LEXIVOX_TOOLS_HUB_MODELS_H_

#include <string>

#include "decoder/model/hub_encoders.h"
#include "decoder/model/model_sources.h"

namespace lexivox {

// Returns the encoder's folder, after downloading it if it is not on disk. The
// file appears only once it is whole and has the pinned checksum.
std::string GetEncoder(const HubEncoder& encoder);

// The same for an acoustic model's encoder, or a wav2vec2 of the hub. Any other
// model has its own folder.
std::string GetMissingParts(const std::string& model);

// Opens the acoustic model, after getting what it needs.
std::shared_ptr<const ModelSources> OpenSources(const ModelOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_HUB_MODELS_H_
