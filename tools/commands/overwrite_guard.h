#ifndef LEXIVOX_TOOLS_COMMANDS_OVERWRITE_GUARD_H_
#define LEXIVOX_TOOLS_COMMANDS_OVERWRITE_GUARD_H_

#include <string>

namespace lexivox {

// From here on, no OutputFile of the process replaces a protected file or a
// recording.
void StartOverwriteGuard();
// Takes "-" for standard input. Call it before threads start.
void ProtectInput(const std::string& path);
// Throws the UsageError that writing `output` would, so that no work is wasted.
void RefuseToOverwrite(const std::string& output);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_OVERWRITE_GUARD_H_
