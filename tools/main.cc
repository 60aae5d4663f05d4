#include <csignal>
#include <exception>
#include <new>

#include "tools/program/command_line.h"
#include "tools/program/console.h"

int main(int argc, char** argv) {
  // A closed pipe or a full quota then fails the write, which is reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return lexivox::ParseCommandLine(argc, argv)();
  } catch (const lexivox::UsageError& error) {
    lexivox::PrintError(std::string(error.what()) + "; see --help");
    return lexivox::kExitUsage;
  } catch (const std::bad_alloc&) {
    lexivox::PrintError(
        "out of memory; use a smaller model or beam, or fewer threads");
  } catch (const std::exception& error) {
    lexivox::PrintError(error.what());
  }
  return lexivox::kExitFailed;
}
