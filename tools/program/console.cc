#include "tools/program/console.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>

namespace lexivox {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

struct Console {
  std::mutex mutex;
  int descriptor = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3);
  bool is_terminal = isatty(descriptor) != 0;
  std::string status;

  // There is nowhere to report a failure to.
  void Write(const std::string& text) const {
    [[maybe_unused]] const ssize_t ignored =
        write(descriptor, text.data(), text.size());
  }
};

Console& TheConsole() {
  static Console console;
  return console;
}

// A file's name may hold a line break or an escape code.
std::string AsOneLine(std::string message) {
  std::replace_if(
      message.begin(), message.end(),
      [](unsigned char byte) { return byte < ' '; }, '?');
  return message;
}

}  // namespace

void PrintNote(const std::string& line) {
  Console& console = TheConsole();
  const std::lock_guard<std::mutex> lock(console.mutex);
  console.Write(fmt::format("{}{}\n{}",
                            console.status.empty() ? "" : kEraseLine, line,
                            console.status));
}

void PrintError(const std::string& message) {
  PrintNote("lexivox: " + AsOneLine(message));
}

void PrintWarning(const std::string& message) {
  PrintError("warning: " + message);
}

void ShowStatus(const std::string& text) {
  Console& console = TheConsole();
  const std::lock_guard<std::mutex> lock(console.mutex);
  if (!console.is_terminal || text == console.status) return;
  console.status = text;
  console.Write(fmt::format("{}{}", kEraseLine, AsOneLine(text)));
}

bool HasTerminal() { return TheConsole().is_terminal; }

size_t TerminalColumns() {
  winsize size{};
  return ioctl(TheConsole().descriptor, TIOCGWINSZ, &size) == 0 &&
                 size.ws_col > 0
             ? size.ws_col
             : 80;
}

void MuteLibraries() {
  TheConsole();  // Keeps its own copy of the descriptor.
  const int sink = open("/dev/null", O_WRONLY);
  if (sink < 0) return;
  dup2(sink, STDERR_FILENO);
  close(sink);
}

}  // namespace lexivox
