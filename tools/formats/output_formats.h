#ifndef LEXIVOX_TOOLS_FORMATS_OUTPUT_FORMATS_H_
#define LEXIVOX_TOOLS_FORMATS_OUTPUT_FORMATS_H_

#include <memory>
#include <string>
#include <vector>

#include "tools/formats/formatter.h"

namespace lexivox {

struct OutputFormat {
  std::string name;
  std::string extension;
  bool holds_many_recordings;
  std::unique_ptr<Formatter> (*make)(const Subject& subject);
};

const std::vector<OutputFormat>& OutputFormats();
const OutputFormat& FindOutputFormat(const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_OUTPUT_FORMATS_H_
