#ifndef LEXIVOX_TOOLS_PROGRAM_ARGUMENTS_H_
#define LEXIVOX_TOOLS_PROGRAM_ARGUMENTS_H_

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

namespace lexivox {

// The arguments as CLI11 takes them: last first, and rewritten where it would
// misread them. Throws UsageError, with a suggestion, for a command or flag
// that `app` lacks.
std::vector<std::string> CheckedArguments(const CLI::App& app, int argc,
                                          const char* const* argv);

// After parsing: protects each file that the chosen command reads, and checks
// its output.
void GuardFiles(const CLI::App& app);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_PROGRAM_ARGUMENTS_H_
