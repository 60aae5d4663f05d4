#ifndef LEXIVOX_TOOLS_COMMANDS_SHARED_FLAGS_H_
#define LEXIVOX_TOOLS_COMMANDS_SHARED_FLAGS_H_

// The flags that several commands have.

#include <string>

#include "graph/fst/backoff_encoding.h"
#include "tools/batch/decode_options.h"
#include "tools/program/flags.h"

namespace lexivox {

void AddLmFlag(const Flags& flags, std::string* path);
void AddOutputFlag(
    const Flags& flags, std::string* path,
    const std::string& help = "Output file (default: standard output)");
void AddModelFlags(const Flags& flags, ModelOptions* options);
void AddLanguageFlags(const Flags& flags, ModelOptions* options);
void AddAudioFlags(const Flags& flags, DecodeOptions* options);
void AddTrackFlag(const Flags& flags, DecodeOptions* options);
// After the flags of models, audio and tracks.
void AddLabelFlags(const Flags& flags, DecodeOptions* options);
void AddBackoffFlag(const Flags& flags, BackoffEncoding* encoding);
void AddTaggerFlag(const Flags& flags, std::string* path);
// All that transcribe and listen have in common.
void AddDecodeFlags(const Flags& flags, DecodeOptions* options);

template <class Target>
void AddLatticeFormatFlag(const Flags& flags, Target* format,
                          const std::string& help) {
  flags.AddEnum<LatticeFormat>("--lattice-format", format,
                               {"fst", "slf", "kaldi"}, help);
}

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_SHARED_FLAGS_H_
