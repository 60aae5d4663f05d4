#ifndef LEXIVOX_PYTHON_NATIVE_CALLS_H_
#define LEXIVOX_PYTHON_NATIVE_CALLS_H_

#include <cxxabi.h>
#include <nanobind/nanobind.h>

#include <atomic>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace lexivox::python {

namespace nb = nanobind;

// What is not UTF-8 becomes U+FFFD, as in the command line's JSON.
nb::object ToText(std::string_view bytes);

// What an array lends. It is made and destroyed with the GIL.
using HeldBuffer = std::shared_ptr<const Py_buffer>;
HeldBuffer HoldBuffer(nb::handle array);

// These two are for work that runs in WithoutGil().
void KeepWarning(const std::string& message);
// Throws if a signal handler raises, as that of Ctrl-C does.
void CheckSignals();

// While Python exits, it ends a daemon thread that asks for the GIL by
// unwinding its stack, which C++ would not survive. Such a thread sleeps for
// good instead.
[[noreturn]] void SleepForever();

// For anything that may run Python code, or ask for the GIL.
template <class Call>
auto InPython(const Call& call) {
  try {
    return call();
  } catch (const abi::__forced_unwind&) {
    SleepForever();
  }
}

// Lets other threads run for as long as it lives.
class GilRelease {
 public:
  GilRelease();
  GilRelease(const GilRelease&) = delete;
  GilRelease& operator=(const GilRelease&) = delete;
  ~GilRelease();
};

// Makes the process wait at its exit until no thread is within a GilRelease, as
// the library's tables are then destroyed.
void AwaitWorkAtExit();
void IssueWarnings();

// Lets other threads run during `work`, and then issues its warnings.
template <class Work>
void WithoutGil(const Work& work) {
  {
    const GilRelease release;
    work();
  }
  IssueWarnings();
}

template <class Make>
auto MakeWithoutGil(const Make& make) {
  std::optional<decltype(make())> made;
  WithoutGil([&] { made.emplace(make()); });
  return std::move(*made);
}

// Refuses a second thread for as long as it lives.
class Claim {
 public:
  explicit Claim(std::atomic<bool>* is_busy) : is_busy_(is_busy) {
    if (is_busy->exchange(true))
      throw std::runtime_error(
          "another thread is using this recognizer; give each thread its "
          "own");
  }
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;
  ~Claim() { *is_busy_ = false; }

 private:
  std::atomic<bool>* is_busy_;
};

}  // namespace lexivox::python

#endif  // LEXIVOX_PYTHON_NATIVE_CALLS_H_
