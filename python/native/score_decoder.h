#ifndef LEXIVOX_PYTHON_NATIVE_SCORE_DECODER_H_
#define LEXIVOX_PYTHON_NATIVE_SCORE_DECODER_H_

#include "python/native/calls.h"

namespace lexivox::python {

void DefineScoreDecoder(nb::module_& module);

}  // namespace lexivox::python

#endif  // LEXIVOX_PYTHON_NATIVE_SCORE_DECODER_H_
