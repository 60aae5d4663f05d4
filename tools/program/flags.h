#ifndef LEXIVOX_TOOLS_PROGRAM_FLAGS_H_
#define LEXIVOX_TOOLS_PROGRAM_FLAGS_H_

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace lexivox {

// What the command line asks for. It returns the exit status.
using Action = std::function<int()>;

class Flag {
 public:
  explicit Flag(CLI::Option* option) : option_(option) {}

  Flag Required() const;
  // These name flags that were added before.
  Flag Excludes(const std::vector<std::string>& others) const;
  Flag Needs(const std::string& other) const;

 private:
  CLI::Option* option_;
};

template <class Options>
class Command;

// Declares the flags and subcommands of one command. It keeps CLI11, which
// compiles slowly, out of the commands' files. `names` is such as
// "-o,--output", or "FILE" for an operand. A flag of the kind "FILE" is an
// input, which no output may overwrite.
class Flags {
 public:
  using Parser = std::function<void(const std::string&)>;

  Flags(CLI::App* app, Action* chosen) : app_(app), chosen_(chosen) {}

  Flags AddGroup(const std::string& name, const std::string& summary,
                 const std::string& example) const;
  template <class Options>
  Command<Options> AddCommand(const std::string& name,
                              const std::string& summary,
                              const std::string& example,
                              int (*run)(const Options&)) const {
    const auto options = std::make_shared<Options>();
    return {AddAction(name, summary, example,
                      [options, run] { return run(*options); }),
            options.get()};
  }

  Flag Find(const std::string& name) const;
  Flag AddSwitch(const std::string& names, bool* target,
                 const std::string& help) const;
  // For a --no-something, which clears the target.
  Flag AddOffSwitch(const std::string& names, bool* target,
                    const std::string& help) const;
  Flag AddText(const std::string& names, std::string* target,
               const std::string& kind, const std::string& help) const;
  // Operands, or a flag that may be repeated.
  Flag AddTexts(const std::string& names, std::vector<std::string>* target,
                const std::string& kind, const std::string& help) const;
  // `parse` may throw UsageError.
  Flag AddParsed(const std::string& names, const Parser& parse,
                 const std::string& kind, const std::string& help) const;
  Flag AddChoice(const std::string& names, const Parser& choose,
                 const std::vector<std::string>& choices,
                 const std::string& help) const;

  // The choices are the names of `Enum`'s values, in order.
  template <class Enum, class Target>
  Flag AddEnum(const std::string& names, Target* target,
               const std::vector<std::string>& choices,
               const std::string& help) const {
    const auto choose = [=](const std::string& choice) {
      *target = static_cast<Enum>(
          std::find(choices.begin(), choices.end(), choice) - choices.begin());
    };
    return AddChoice(names, choose, choices, help);
  }

  // `Target` is `Number` or an optional one.
  template <class Number, class Target>
  Flag AddNumber(const std::string& names, Target* target, Number min,
                 Number max, const std::string& kind,
                 const std::string& help) const {
    const auto parse = [=](const std::string& text) {
      *target = static_cast<Number>(
          NumberWithin(names, text, min, max, std::is_integral_v<Number>));
    };
    return AddParsed(names, parse, kind, help);
  }

 private:
  Flags AddAction(const std::string& name, const std::string& summary,
                  const std::string& example, const Action& action) const;
  static double NumberWithin(const std::string& names, const std::string& text,
                             double min, double max, bool is_whole);

  CLI::App* app_;
  Action* chosen_;
};

// Flags, and the options that they fill.
template <class Options>
class Command : public Flags {
 public:
  Command(Flags flags, Options* options) : Flags(flags), options_(options) {}

  Options* options() const { return options_; }
  Options* operator->() const { return options_; }

 private:
  Options* options_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_PROGRAM_FLAGS_H_
