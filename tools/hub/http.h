#ifndef LEXIVOX_TOOLS_HUB_HTTP_H_
#define LEXIVOX_TOOLS_HUB_HTTP_H_

#include <functional>
#include <string>
#include <string_view>

#include "base/error.h"

namespace lexivox {

// A transfer failed. The message is just the cause.
class TransferError : public Error {
 public:
  using Error::Error;
};

// The server has no such file, or will not say.
class MissingError : public TransferError {
 public:
  using TransferError::TransferError;
};

// `total` is the size of the whole body, or 0 if the server does not say.
using BodyHandler = std::function<void(std::string_view bytes, uint64_t total)>;

// Passes on a URL's body as it comes, following redirects and heeding the usual
// variables for proxies and certificates. What `use` throws ends it.
void HttpGet(const std::string& url, const BodyHandler& use);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_HUB_HTTP_H_
