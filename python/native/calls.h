#ifndef LEXIVOX_PYTHON_NATIVE_CALLS_H_
#define LEXIVOX_PYTHON_NATIVE_CALLS_H_

#include <nanobind/nanobind.h>

#include <string>
#include <string_view>

namespace lexivox::python {

namespace nb = nanobind;

// What is not UTF-8 becomes U+FFFD, as in the command line's JSON.
nb::object ToText(std::string_view bytes);

// These two are for work that runs in WithoutGil().
void KeepWarning(const std::string& message);
// Throws if a signal handler raises, as that of Ctrl-C does.
void CheckSignals();

void BeginCall();
void IssueWarnings();

// Lets other threads run during `work`, and then issues its warnings.
template <class Work>
void WithoutGil(const Work& work) {
  BeginCall();
  {
    const nb::gil_scoped_release release;
    work();
  }
  IssueWarnings();
}

}  // namespace lexivox::python

#endif  // LEXIVOX_PYTHON_NATIVE_CALLS_H_
