#include "python/native/calls.h"

#include <pthread.h>

#include <chrono>
#include <thread>
#include <utility>
#include <vector>

namespace lexivox::python {
namespace {

using Clock = std::chrono::steady_clock;

// Taking the GIL can mean waiting 5 ms for another thread.
constexpr std::chrono::milliseconds kSignalInterval(200);

thread_local std::vector<std::string> kept_warnings;
thread_local Clock::time_point last_signal_check;
thread_local PyThreadState* own_state = nullptr;
std::atomic<int> num_working{0};

void GiveUpGil() {
  ++num_working;
  last_signal_check = Clock::now();
  own_state = PyEval_SaveThread();
}

void TakeGil() {
  --num_working;
  InPython([] { PyEval_RestoreThread(own_state); });
}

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
  TakeGil();
  std::exception_ptr raised;
  if (PyErr_CheckSignals() != 0)
    raised = std::make_exception_ptr(nb::python_error());
  GiveUpGil();
  if (raised) std::rethrow_exception(raised);
}

void SleepForever() {
  for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
}

GilRelease::GilRelease() {
  kept_warnings.clear();
  GiveUpGil();
}

GilRelease::~GilRelease() { TakeGil(); }

void AwaitWorkAtExit() {
  // A child has none of its parent's other threads.
  pthread_atfork(nullptr, nullptr, [] { num_working = 0; });
  Py_AtExit([] {
    // A thread may be waiting for a pipe.
    const Clock::time_point latest = Clock::now() + std::chrono::seconds(5);
    while (num_working > 0 && Clock::now() < latest)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  });
}

void IssueWarnings() {
  for (const std::string& message : std::exchange(kept_warnings, {}))
    InPython([&] {
      nb::module_::import_("lexivox._errors").attr("warn")(ToText(message));
    });
}

}  // namespace lexivox::python
