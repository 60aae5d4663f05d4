#ifndef LEXIVOX_TOOLS_COMMANDS_LM_H_
#define LEXIVOX_TOOLS_COMMANDS_LM_H_

#include <optional>
#include <string>
#include <vector>

#include "graph/fst/backoff_encoding.h"
#include "graph/lm/estimation.h"

namespace lexivox {

struct LmOptions {
  std::string language_model;
  std::string output = "-";
  std::string format;  // If empty, the output's extension decides.
  BackoffEncoding backoff = BackoffEncoding::kLexicographic;
  double prune_threshold = 0;
  std::string vocabulary;
  std::vector<std::string> texts;
  EstimationOptions estimation;
  size_t max_words = SIZE_MAX;
  bool keeps_written_forms = false;
  std::optional<double> mix_weight;
};

// Reads "2,3". Throws UsageError.
std::vector<uint32_t> ParseMinCounts(const std::string& list);

int RunLmScore(const LmOptions& options);
int RunLmConvert(const LmOptions& options);
int RunLmTrain(const LmOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_COMMANDS_LM_H_
