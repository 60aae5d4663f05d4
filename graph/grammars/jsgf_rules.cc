#include "graph/grammars/jsgf_rules.h"

#include <algorithm>
#include <utility>

#include "base/file.h"

namespace lexivox {
namespace {

// "com.acme.menu" is "com.acme" and "menu".
std::pair<std::string, std::string> SplitLastName(const std::string& name) {
  const size_t dot = name.rfind('.');
  return {dot == std::string::npos ? "" : name.substr(0, dot),
          name.substr(dot + 1)};
}

RuleFinder::Found FindPublic(const JsgfFile& file, const std::string& name) {
  const auto rule = file.rules.find(name);
  return {&file, rule != file.rules.end() && rule->second.is_public
                     ? &rule->second
                     : nullptr};
}

}  // namespace

RuleFinder::Found RuleFinder::Find(const JsgfFile& file,
                                   const JsgfExpansion& reference) {
  if (file.rules.count(reference.name) != 0)
    return {&file, &file.rules.at(reference.name)};
  const auto [grammar, rule] = SplitLastName(reference.name);
  if (!grammar.empty() &&
      (grammar == file.name || grammar == SplitLastName(file.name).second) &&
      file.rules.count(rule) != 0)
    return {&file, &file.rules.at(rule)};
  for (const JsgfExpansion& import : file.imports) {
    const auto [source, imported] = SplitLastName(import.name);
    const bool is_source = grammar.empty() || grammar == source ||
                           grammar == SplitLastName(source).second;
    if (!is_source || (imported != "*" && imported != rule)) continue;
    if (const Found found =
            FindPublic(Load(file, source, import.line_number), rule);
        found.rule != nullptr)
      return found;
  }
  const Found found =
      grammar.empty()
          ? Found{}
          : FindPublic(Load(file, grammar, reference.line_number), rule);
  if (found.rule == nullptr && reference.name != "ANY")
    Fail(
        "{}:{}: there is no rule <{}>; define it, or import it as a public "
        "rule",
        file.path, reference.line_number, reference.name);
  return found;
}

// Looks beside the importer, and under the root of the importer's package.
const JsgfFile& RuleFinder::Load(const JsgfFile& importer,
                                 const std::string& grammar,
                                 size_t line_number) {
  if (files_.count(grammar) != 0) return files_.at(grammar);
  std::string relative = grammar;
  std::replace(relative.begin(), relative.end(), '.', '/');
  const std::string folder = FolderOf(importer.path) + "/";
  std::string root = folder;
  for (const char character : importer.name)
    root += character == '.' ? "../" : "";
  for (const std::string& stem : {folder + relative, root + relative,
                                  folder + SplitLastName(grammar).second}) {
    for (const char* extension : {".gram", ".jsgf"}) {
      if (IsRegularFile(stem + extension))
        return files_[grammar] =
                   ParseJsgf(ReadWholeFile(stem + extension), stem + extension);
    }
  }
  Fail("{}:{}: cannot find the grammar {}; put {}.gram beside this file",
       importer.path, line_number, Quote(grammar),
       SplitLastName(grammar).second);
}

}  // namespace lexivox
