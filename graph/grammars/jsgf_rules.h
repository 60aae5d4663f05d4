#ifndef LEXIVOX_GRAPH_GRAMMARS_JSGF_RULES_H_
#define LEXIVOX_GRAPH_GRAMMARS_JSGF_RULES_H_

#include <map>
#include <string>

#include "graph/grammars/jsgf_parser.h"

namespace lexivox {

// Finds rules by name, reading imported files when they are first needed.
class RuleFinder {
 public:
  struct Found {
    const JsgfFile* file;
    const JsgfRule* rule;
  };

  // Throws if there is none, but for <ANY>, whose rule is then null.
  Found Find(const JsgfFile& file, const JsgfExpansion& reference);

 private:
  const JsgfFile& Load(const JsgfFile& importer, const std::string& grammar,
                       size_t line_number);

  std::map<std::string, JsgfFile> files_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_JSGF_RULES_H_
