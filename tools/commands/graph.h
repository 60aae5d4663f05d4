#ifndef LEXIVOX_TOOLS_COMMANDS_GRAPH_H_
#define LEXIVOX_TOOLS_COMMANDS_GRAPH_H_

#include <optional>
#include <string>

#include "graph/static/build_options.h"
#include "lexivox/lexivox.h"

namespace lexivox {

struct GraphOptions {
  ModelOptions model;
  std::string path;
  std::string backoff = "exact";
  Pushing pushing = Pushing::kLog;
  std::string keep_folder;
  std::string max_memory;
  double prune_threshold = 0;
};

int RunGraphBuild(const GraphOptions& options);
int RunGraphInfo(const GraphOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_GRAPH_H_
