#include "tools/program/arguments.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "acoustic/gmm/model_folder.h"
#include "base/file.h"
#include "base/text_reader.h"
#include "decoder/model/model_place.h"
#include "tools/program/console.h"
#include "tools/program/overwrite_guard.h"

namespace lexivox {
namespace {

// Swapping two neighbours is one edit.
size_t TypingDistance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> rows(a.size() + 1,
                                        std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      rows[i][j] =
          i == 0 || j == 0
              ? i + j
              : std::min({rows[i - 1][j] + 1, rows[i][j - 1] + 1,
                          rows[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        rows[i][j] = std::min(rows[i][j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows.back().back();
}

[[noreturn]] void RejectName(const std::string& kind, const std::string& typed,
                             const std::vector<std::string>& names) {
  const std::string folded = FoldCase(typed.substr(0, 100));
  std::string nearest;
  size_t least = std::max<size_t>(folded.size() / 3, 1) + 1;
  for (const std::string& name : names) {
    const size_t distance = folded.size() > 3 && StartsWith(name, folded)
                                ? 1
                                : TypingDistance(folded, name);
    if (distance >= least) continue;
    least = distance;
    nearest = name;
  }
  throw UsageError(fmt::format(
      "there is no {} {}{}", kind, Quote(typed),
      nearest.empty() ? "" : fmt::format(" (did you mean {}?)", nearest)));
}

const CLI::App& FindCommand(const CLI::App& parent, const std::string& name) {
  std::vector<std::string> names;
  for (const CLI::App* command : parent.get_subcommands({})) {
    if (command->get_name() == name) return *command;
    names.push_back(command->get_name());
  }
  RejectName("command", name, names);
}

// Returns whether the next argument is its value.
bool CheckFlag(const CLI::App& command, const std::string& argument) {
  const std::string name = argument.substr(0, argument.find('='));
  const bool is_long = StartsWith(name, "--") ||
                       command.get_option_no_throw("-" + name) != nullptr;
  const CLI::Option* flag =
      is_long && !StartsWith(name, "--")
          ? nullptr
          : command.get_option_no_throw(is_long ? name : name.substr(0, 2));
  if (flag == nullptr) {
    std::vector<std::string> names;
    for (const CLI::Option* option : command.get_options()) {
      for (const std::string& long_name : option->get_lnames())
        names.push_back("--" + long_name);
    }
    RejectName("flag", name, names);
  }
  // CLI11 would take the next argument for the value.
  if (argument == name + "=") throw UsageError(name + ": is empty");
  return flag->get_items_expected_max() > 0 &&
         (is_long ? argument == name : argument.size() == 2);
}

bool IsFlag(const std::string& argument) {
  return argument.size() > 1 && argument[0] == '-' &&
         (argument[1] < '0' || argument[1] > '9');
}

// Every operand is a path. CLI11 gives some a meaning of its own, even after
// "--".
std::string AsPlainPath(const std::string& path) {
  const bool is_special = (path.size() > 1 && path[0] == '-') || path == "++" ||
                          (StartsWith(path, "[") && EndsWith(path, "]"));
  return is_special ? "./" + path : path;
}

void ProtectModel(const std::string& path) {
  try {
    const ModelPlace place = FindModel(path);
    for (const std::string& file : place.HeadFiles()) ProtectInput(file);
    const ModelFolder folder(place.gmm_folder);
    for (const std::string& file : folder.files()) ProtectInput(file);
    for (const std::string& file :
         {folder.dictionary(), folder.language_model(), folder.variants()})
      ProtectInput(file);
  } catch (const Error&) {
    // Loading it will say what is wrong.
  }
}

std::string ValueOf(const CLI::App& command, const std::string& flag) {
  const CLI::Option* option = command.get_option_no_throw(flag);
  return option == nullptr || option->results().empty()
             ? ""
             : option->results().back();
}

}  // namespace

std::vector<std::string> CheckedArguments(const CLI::App& app, int argc,
                                          const char* const* argv) {
  std::vector<std::string> arguments;
  const CLI::App* command = &app;
  bool is_value = false;
  bool flags_have_ended = false;
  for (int i = 1; i < argc; ++i) {
    std::string argument = argv[i];
    if (std::exchange(is_value, false)) {
      // Anything goes.
    } else if (!flags_have_ended && argument == "--") {
      flags_have_ended = true;
      continue;
    } else if (!flags_have_ended && IsFlag(argument)) {
      is_value = CheckFlag(*command, argument);
    } else if (!command->get_subcommands({}).empty()) {
      command = &FindCommand(*command, argument);
    } else {
      argument = AsPlainPath(argument);
    }
    arguments.push_back(std::move(argument));
  }
  return {arguments.rbegin(), arguments.rend()};
}

void GuardFiles(const CLI::App& app) {
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  if (!chosen.empty()) return GuardFiles(*chosen[0]);
  const std::string output = ValueOf(app, "--output");
  std::error_code ignored;
  // A profile is written back, and a model may be trained again into its own
  // folder.
  const std::string profile = ValueOf(app, "--profile");
  if (!profile.empty() && !output.empty() &&
      std::filesystem::weakly_canonical(std::filesystem::absolute(profile),
                                        ignored) ==
          std::filesystem::weakly_canonical(std::filesystem::absolute(output),
                                            ignored))
    throw UsageError(output +
                     ": is also the profile; give the output another name");
  const bool replaces_model =
      (app.get_name() == "train" || app.get_name() == "adapt") &&
      app.get_parent()->get_parent() == nullptr;
  for (const CLI::Option* option : app.get_options()) {
    const bool is_input = option->get_positional() ||
                          (StartsWith(option->get_type_name(), "FILE") &&
                           !option->check_name("--profile"));
    for (const std::string& path : option->results()) {
      if (is_input && !(replaces_model && std::filesystem::equivalent(
                                              FolderOf(path), output, ignored)))
        ProtectInput(path);
    }
  }
  if (const std::string model = ValueOf(app, "--model");
      !model.empty() && !replaces_model)
    ProtectModel(model);
  ProtectInput(std::string(kStandardStream));
  StartOverwriteGuard(replaces_model ? output : profile);
  RefuseToOverwrite(output);
}

}  // namespace lexivox
