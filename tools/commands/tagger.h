#ifndef LEXIVOX_TOOLS_COMMANDS_TAGGER_H_
#define LEXIVOX_TOOLS_COMMANDS_TAGGER_H_

#include <string>
#include <vector>

namespace lexivox {

struct TaggerOptions {
  std::vector<std::string> treebanks;
  std::string tagger;
  std::string output = "-";
  std::string column = "xpos";
  int order = 2;
};

int RunTaggerTrain(const TaggerOptions& options);
int RunTaggerEval(const TaggerOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_TAGGER_H_
