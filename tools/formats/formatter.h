#ifndef LEXIVOX_TOOLS_FORMATS_FORMATTER_H_
#define LEXIVOX_TOOLS_FORMATS_FORMATTER_H_

#include <memory>
#include <string>
#include <vector>

#include "lexivox/lexivox.h"

namespace lexivox {

// Turns one recording's results into text, a piece at a time.
class Formatter {
 public:
  virtual ~Formatter() = default;

  virtual std::string Begin() { return ""; }
  virtual std::string Add(const Result& result) = 0;
  virtual std::string End(double /*duration_seconds*/) { return ""; }
};

struct OutputFormat {
  std::string name;
  std::string extension;
  bool holds_many_recordings;
  std::unique_ptr<Formatter> (*make)(const std::string& id);
};

const std::vector<OutputFormat>& OutputFormats();
const OutputFormat& FindOutputFormat(const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_FORMATTER_H_
