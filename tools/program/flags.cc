#include "tools/program/flags.h"

#include <CLI/CLI.hpp>
#include <cmath>

#include "base/text_reader.h"
#include "tools/program/console.h"

namespace lexivox {

Flag Flag::Required() const { return Flag(option_->required()); }

Flag Flag::Excludes(const std::vector<std::string>& others) const {
  for (const std::string& other : others) option_->excludes(other);
  return *this;
}

Flag Flag::Needs(const std::string& other) const {
  return Flag(option_->needs(other));
}

Flags Flags::AddGroup(const std::string& name, const std::string& summary,
                      const std::string& example) const {
  return {app_->add_subcommand(name, summary)
              ->require_subcommand(1)
              ->footer("Example:\n  " + example),
          chosen_};
}

Flags Flags::AddAction(const std::string& name, const std::string& summary,
                       const std::string& example, const Action& action) const {
  return {app_->add_subcommand(name, summary)
              ->footer("Example:\n  " + example)
              ->callback([action, chosen = chosen_] { *chosen = action; }),
          chosen_};
}

Flag Flags::Find(const std::string& name) const {
  return Flag(app_->get_option(name));
}

Flag Flags::AddSwitch(const std::string& names, bool* target,
                      const std::string& help) const {
  return Flag(app_->add_flag(names, *target, help));
}

Flag Flags::AddOffSwitch(const std::string& names, bool* target,
                         const std::string& help) const {
  return Flag(app_->add_flag_callback(
      names, [target] { *target = false; }, help));
}

Flag Flags::AddText(const std::string& names, std::string* target,
                    const std::string& kind, const std::string& help) const {
  const auto is_given = [](const std::string& text) {
    return text.empty() ? "is empty" : std::string();
  };
  return Flag(
      app_->add_option(names, *target, help)->type_name(kind)->check(is_given));
}

Flag Flags::AddTexts(const std::string& names, std::vector<std::string>* target,
                     const std::string& kind, const std::string& help) const {
  CLI::Option* option = app_->add_option(names, *target, help)->type_name(kind);
  return Flag(option->allow_extra_args(option->get_positional()));
}

Flag Flags::AddParsed(const std::string& names, const Parser& parse,
                      const std::string& kind, const std::string& help) const {
  return Flag(app_->add_option_function<std::string>(names, parse, help)
                  ->type_name(kind));
}

Flag Flags::AddChoice(const std::string& names, const Parser& choose,
                      const std::vector<std::string>& choices,
                      const std::string& help) const {
  return Flag(app_->add_option_function<std::string>(names, choose, help)
                  ->type_name("")
                  ->check(CLI::IsMember(choices)));
}

double Flags::NumberWithin(const std::string& names, const std::string& text,
                           double min, double max, bool is_whole) {
  const double value = ParseNumber(text).value_or(NAN);
  if (value >= min && value <= max && (!is_whole || value == std::floor(value)))
    return value;
  throw UsageError(fmt::format("{} takes a {}number from {} to {}", names,
                               is_whole ? "whole " : "", min, max));
}

}  // namespace lexivox
