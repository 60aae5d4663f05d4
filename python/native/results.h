#ifndef LEXIVOX_PYTHON_NATIVE_RESULTS_H_
#define LEXIVOX_PYTHON_NATIVE_RESULTS_H_

#include <vector>

#include "lexivox/lexivox.h"
#include "python/native/calls.h"

namespace lexivox::python {

// A list of the classes of lexivox/_results.py.
nb::list ToPython(const std::vector<Result>& results);

// Only the words, the alternatives and the mark of a fallback.
Result FromPython(nb::handle given);

}  // namespace lexivox::python

#endif  // LEXIVOX_PYTHON_NATIVE_RESULTS_H_
