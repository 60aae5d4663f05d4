#ifndef LEXIVOX_PYTHON_NATIVE_VOSK_H_
#define LEXIVOX_PYTHON_NATIVE_VOSK_H_

#include "python/native/calls.h"

namespace lexivox::python {

// For lexivox.vosk, and for the server's replies.
void DefineVosk(nb::module_& module);

}  // namespace lexivox::python

#endif  // LEXIVOX_PYTHON_NATIVE_VOSK_H_
