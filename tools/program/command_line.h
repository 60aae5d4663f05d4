#ifndef LEXIVOX_TOOLS_PROGRAM_COMMAND_LINE_H_
#define LEXIVOX_TOOLS_PROGRAM_COMMAND_LINE_H_

#include <functional>

namespace lexivox {

// Parses the arguments and returns the command to run, which gives the exit
// status. Throws UsageError. Every flag of the program is defined here.
std::function<int()> ParseCommandLine(int argc, const char* const* argv);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_PROGRAM_COMMAND_LINE_H_
