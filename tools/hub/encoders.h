#ifndef LEXIVOX_TOOLS_HUB_ENCODERS_H_
#define LEXIVOX_TOOLS_HUB_ENCODERS_H_

#include <string>

#include "decoder/model/hub_encoders.h"
#include "decoder/model/model_sources.h"

namespace lexivox {

// Returns the encoder's folder, after downloading it if it is not on disk. The
// file appears only once it is whole and has the pinned checksum.
std::string GetEncoder(const HubEncoder& encoder);

// The same for that of an acoustic model, if it is neural.
void GetAnyEncoder(const std::string& model);

// Opens the acoustic model, after getting any encoder that it needs.
std::shared_ptr<const ModelSources> OpenSources(const ModelOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_HUB_ENCODERS_H_
