#ifndef LEXIVOX_PYTHON_NATIVE_OPTIONS_H_
#define LEXIVOX_PYTHON_NATIVE_OPTIONS_H_

#include <nanobind/nanobind.h>

#include <string>
#include <vector>

#include "lexivox/lexivox.h"
#include "python/native/calls.h"

namespace lexivox::python {

// Paths and users' texts arrive as bytes, and options in dictionaries.
std::string BytesOf(const nb::bytes& bytes);
ModelOptions ModelOptionsOf(const nb::dict& given);
RecognizerOptions RecognizerOptionsOf(const nb::dict& given);
std::vector<std::string> HotwordsOf(const nb::dict& given);

}  // namespace lexivox::python

#endif  // LEXIVOX_PYTHON_NATIVE_OPTIONS_H_
