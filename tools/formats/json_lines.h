#ifndef LEXIVOX_TOOLS_FORMATS_JSON_LINES_H_
#define LEXIVOX_TOOLS_FORMATS_JSON_LINES_H_

#include "tools/formats/formatter.h"

namespace lexivox {

std::unique_ptr<Formatter> MakeJsonFormatter(const Subject& subject);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_JSON_LINES_H_
