#ifndef LEXIVOX_GRAPH_GRAMMARS_JSGF_PARSER_H_
#define LEXIVOX_GRAPH_GRAMMARS_JSGF_PARSER_H_

#include <map>
#include <string>
#include <vector>

#include "base/text_reader.h"

namespace lexivox {

inline constexpr int kMaxJsgfNesting = 1000;
inline constexpr int kMaxJsgfTags = 16;

struct JsgfExpansion {
  enum class Kind {
    kWord,
    kRule,
    kSequence,
    kAlternatives,
    kOptional,
    kRepeat,
    kTagged
  };

  Kind kind = Kind::kSequence;
  std::string name;  // Of a word or a rule, or a tag's text.
  size_t line_number = 0;
  double weight = 1;  // As one of several alternatives.
  std::vector<JsgfExpansion> parts;
};

struct JsgfRule {
  bool is_public = false;
  JsgfExpansion expansion;
};

// One file in the JSpeech Grammar Format.
struct JsgfFile {
  std::string path;
  std::string name;  // With its package.
  // As rules, such as polite.* or com.acme.menu.dish.
  std::vector<JsgfExpansion> imports;
  std::map<std::string, JsgfRule> rules;
};

JsgfFile ParseJsgf(std::string bytes, const std::string& path);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_JSGF_PARSER_H_
