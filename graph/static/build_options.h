#ifndef LEXIVOX_GRAPH_STATIC_BUILD_OPTIONS_H_
#define LEXIVOX_GRAPH_STATIC_BUILD_OPTIONS_H_

#include <cstddef>
#include <functional>
#include <string>

#include "acoustic/calibration.h"

namespace lexivox {

enum class Pushing { kLog, kTropical, kNone };

struct StaticBuildOptions {
  InsertionCosts costs;
  bool exact_backoff = true;
  Pushing pushing = Pushing::kLog;
  bool is_grammar = false;  // Speech outside it will be rejected.
  std::string keep_folder;  // If set, receives each machine on the way.
  std::string model_name;

  std::function<void(const std::string& stage, size_t num_states,
                     size_t num_arcs)>
      on_stage;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_STATIC_BUILD_OPTIONS_H_
