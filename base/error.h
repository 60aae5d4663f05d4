#ifndef LEXIVOX_BASE_ERROR_H_
#define LEXIVOX_BASE_ERROR_H_

#include <fmt/core.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace lexivox {

// A fault in the input or the environment. The message is one line that names
// the file, the place and the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <class... Args>
[[noreturn]] void Fail(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(fmt::format(format, std::forward<Args>(args)...));
}

// The library never prints: what the user should know goes to a handler.
using WarningHandler = std::function<void(const std::string&)>;

inline void IgnoreWarning(const std::string& /*message*/) {}

}  // namespace lexivox

#endif  // LEXIVOX_BASE_ERROR_H_
