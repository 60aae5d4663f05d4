#ifndef LEXIVOX_TOOLS_LM_H_
#define LEXIVOX_TOOLS_LM_H_

#include <string>

namespace lexivox {

struct LmOptions {
  std::string language_model;
  std::string output = "-";
  std::string format;  // If empty, the output's extension decides.
  std::string backoff = "exact";
};

int RunLmScore(const LmOptions& options);
int RunLmConvert(const LmOptions& options);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_LM_H_
