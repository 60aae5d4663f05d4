#ifndef LEXIVOX_TOOLS_COMMANDS_LATTICE_H_
#define LEXIVOX_TOOLS_COMMANDS_LATTICE_H_

#include <optional>
#include <string>

#include "graph/fst/backoff_encoding.h"
#include "lexivox/lexivox.h"

namespace lexivox {

struct LatticeOptions {
  std::string input;
  std::string output = "-";
  std::optional<LatticeFormat> format;  // By default the input's.
  int num_best = 10;
  std::string id;  // Of the one lattice of an archive that is wanted.
  std::optional<float> beam;
  std::optional<float> lm_weight;
  std::string language_model;
  std::string old_language_model;
  BackoffEncoding backoff = BackoffEncoding::kLexicographic;
  std::string tagger;
  bool determinize_only = false;
  std::string method = "push-split";
};

int RunLatticeNbest(const LatticeOptions& options);
int RunLatticeRescore(const LatticeOptions& options);
int RunLatticeTag(const LatticeOptions& options);
int RunLatticeDraw(const LatticeOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_LATTICE_H_
