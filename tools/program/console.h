#ifndef LEXIVOX_TOOLS_PROGRAM_CONSOLE_H_
#define LEXIVOX_TOOLS_PROGRAM_CONSOLE_H_

#include <string>
#include <string_view>

#include "base/error.h"

namespace lexivox {

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailed = 1;
inline constexpr int kExitUsage = 2;

// The command line asks for something that makes no sense.
class UsageError : public Error {
 public:
  using Error::Error;
};

// Standard error, shared by threads: messages, and on a terminal a status line
// that stays below them.
void PrintError(const std::string& message);
void PrintWarning(const std::string& message);
void PrintNote(const std::string& line);
// Replaces the status line, if there is a terminal. Empty text removes it.
void ShowStatus(const std::string& text);
bool HasTerminal();
size_t TerminalColumns();

// From here on, what libraries write to standard error is dropped.
void MuteLibraries();

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_PROGRAM_CONSOLE_H_
