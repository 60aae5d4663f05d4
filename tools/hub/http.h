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

// Passes on a URL's body as it comes, following redirects and heeding the usual
// variables for proxies and certificates. What `use` throws ends it.
void HttpGet(const std::string& url,
             const std::function<void(std::string_view bytes)>& use);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_HUB_HTTP_H_
