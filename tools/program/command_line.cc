#include "tools/program/command_line.h"

#include <CLI/CLI.hpp>
#include <map>

#include "acoustic/gmm/scoring/scoring_kernel.h"
#include "base/file.h"
#include "base/output_file.h"
#include "lexivox/lexivox.h"
#include "tools/program/arguments.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

auto& Commands() {
  static std::multimap<int, void (*)(const Flags&)> commands;
  return commands;
}

Action Print(const std::string& text) {
  return [text] {
    WriteWholeFile(std::string(kStandardStream), text);
    return kExitDone;
  };
}

}  // namespace

CommandEntry::CommandEntry(int place, void (*add)(const Flags& program)) {
  Commands().emplace(place, add);
}

Action ParseCommandLine(int argc, const char* const* argv) {
  CLI::App app("Lexivox: fast streaming speech recognition", "lexivox");
  app.set_version_flag("--version",
                       fmt::format("lexivox {} (kernel: {})", Version(),
                                   AvailableKernels().front().name));
  app.require_subcommand(0, 1);
  app.footer("Example:\n  lexivox transcribe speech.wav");
  Action chosen;
  for (const auto& [place, add] : Commands()) add(Flags(&app, &chosen));
  try {
    app.parse(CheckedArguments(app, argc, argv));
  } catch (const CLI::CallForVersion& version) {
    return Print(version.what() + std::string("\n"));
  } catch (const CLI::CallForHelp&) {
    return Print(app.help());
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  if (!chosen) throw UsageError("name a command, such as transcribe");
  GuardFiles(app);
  return chosen;
}

}  // namespace lexivox
