#include <string>

#include "base/output_file.h"
#include "base/text_reader.h"
#include "lexivox/lexivox.h"
#include "tools/commands/shared_flags.h"
#include "tools/program/command_line.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

struct PunctuateOptions {
  std::string input = "-";
  std::string output = "-";
};

// Blank lines stay, so that each line keeps its number.
int RunPunctuate(const PunctuateOptions& options) {
  const TextReader reader = TextReader::Open(options.input, PrintWarning);
  std::vector<std::string_view> lines = SplitAt(reader.text(), '\n');
  if (lines.back().empty()) lines.pop_back();
  OutputFile output(options.output);
  for (const std::string_view line : lines)
    output.Write(Punctuate(std::string(line)) + "\n");
  output.Commit();
  return kExitDone;
}

void AddPunctuate(const Flags& parent) {
  const auto command = parent.AddCommand(
      "punctuate",
      "Give each line of English words capitals, punctuation and numerals",
      "echo 'is it forty dollars' | lexivox punctuate", RunPunctuate);
  command.AddText("FILE", &command->input, "", "Default: standard input");
  AddOutputFlag(command, &command->output);
}

const CommandEntry kPunctuateEntry(11, AddPunctuate);

}  // namespace
}  // namespace lexivox
