#include "python/native/calls.h"

#include <chrono>
#include <utility>
#include <vector>

namespace lexivox::python {
namespace {

using Clock = std::chrono::steady_clock;

// Taking the GIL can mean waiting 5 ms for another thread.
constexpr std::chrono::milliseconds kSignalInterval(200);

thread_local std::vector<std::string> kept_warnings;
thread_local Clock::time_point last_signal_check;

}  // namespace

nb::object ToText(std::string_view bytes) {
  PyObject* text = PyUnicode_DecodeUTF8(
      bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
  if (text == nullptr) throw nb::python_error();
  return nb::steal(text);
}

HeldBuffer HoldBuffer(nb::handle array) {
  const std::shared_ptr<Py_buffer> buffer(new Py_buffer{}, [](Py_buffer* held) {
    PyBuffer_Release(held);
    delete held;
  });
  if (PyObject_GetBuffer(array.ptr(), buffer.get(), PyBUF_RECORDS_RO) != 0)
    throw nb::python_error();
  return buffer;
}

void KeepWarning(const std::string& message) {
  kept_warnings.push_back(message);
}

void CheckSignals() {
  if (Clock::now() - last_signal_check < kSignalInterval) return;
  const nb::gil_scoped_acquire acquire;
  last_signal_check = Clock::now();
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

void BeginCall() {
  kept_warnings.clear();
  last_signal_check = Clock::now();
}

void IssueWarnings() {
  for (const std::string& message : std::exchange(kept_warnings, {}))
    nb::module_::import_("lexivox._errors").attr("warn")(ToText(message));
}

}  // namespace lexivox::python
