#ifndef LEXIVOX_TOOLS_PROGRAM_OVERWRITE_GUARD_H_
#define LEXIVOX_TOOLS_PROGRAM_OVERWRITE_GUARD_H_

#include <string>

namespace lexivox {

// From here on, no OutputFile of the process replaces a protected file, a file
// that was read whole, or a recording. Reading does not protect `updated`, a
// file or folder that the command is to write back; it may be empty.
void StartOverwriteGuard(const std::string& updated);
// Takes "-" for standard input.
void ProtectInput(const std::string& path);
// Throws the UsageError that writing `output` would, so that no work is wasted.
void RefuseToOverwrite(const std::string& output);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_PROGRAM_OVERWRITE_GUARD_H_
