#ifndef LEXIVOX_TOOLS_PROGRAM_COMMAND_LINE_H_
#define LEXIVOX_TOOLS_PROGRAM_COMMAND_LINE_H_

#include "tools/program/flags.h"

namespace lexivox {

// Each file of tools/commands/ defines one of these, and so adds its command.
class CommandEntry {
 public:
  // --help lists the commands by `place`.
  CommandEntry(int place, void (*add)(const Flags& program));
};

// Throws UsageError.
Action ParseCommandLine(int argc, const char* const* argv);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_PROGRAM_COMMAND_LINE_H_
