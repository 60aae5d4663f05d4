#ifndef LEXIVOX_TOOLS_FORMATS_TEXT_GRID_H_
#define LEXIVOX_TOOLS_FORMATS_TEXT_GRID_H_

#include "tools/formats/formatter.h"

namespace lexivox {

// Praat's TextGrid. Its header counts the intervals, so all of it comes at the
// end.
std::unique_ptr<Formatter> MakeTextGridFormatter(const Subject& subject);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_FORMATS_TEXT_GRID_H_
