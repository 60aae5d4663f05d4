#include "tools/hub/http.h"

#include <curl/curl.h>
#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <exception>
#include <memory>

#include "base/file.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

// libcurl is loaded only now, as its thirty libraries would slow every start.
template <class Function>
Function* CurlFunction(const char* name) {
  static void* const kLibrary = [] {
    void* library = dlopen("libcurl.so.4", RTLD_NOW);
    return library != nullptr ? library
                              : dlopen("libcurl-gnutls.so.4", RTLD_NOW);
  }();
  void* function = kLibrary == nullptr ? nullptr : dlsym(kLibrary, name);
  if (function == nullptr)
    throw TransferError("libcurl is missing, which is in the package libcurl4");
  return reinterpret_cast<Function*>(function);
}

#define LEXIVOX_CURL(name) CurlFunction<decltype(name)>(#name)

struct Receiver {
  // No exception may pass through libcurl.
  static size_t Take(char* bytes, size_t /*one*/, size_t size, void* self) {
    auto* receiver = static_cast<Receiver*>(self);
    try {
      curl_off_t total = 0;
      LEXIVOX_CURL(curl_easy_getinfo)
      (receiver->handle, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &total);
      receiver->use({bytes, size}, std::max<curl_off_t>(total, 0));
      return size;
    } catch (...) {
      receiver->thrown = std::current_exception();
      return 0;
    }
  }

  const BodyHandler& use;
  CURL* handle;
  std::exception_ptr thrown;
};

// How long nothing may come. The variable is that of the hub's own library.
int64_t PatienceSeconds() {
  constexpr double kUsualSeconds = 30;
  const std::string given = EnvironmentVariable("HF_HUB_DOWNLOAD_TIMEOUT");
  return static_cast<int64_t>(
      std::clamp(ParseNumber(given).value_or(kUsualSeconds), 1.0, 86400.0));
}

}  // namespace

void HttpGet(const std::string& url, const BodyHandler& use) {
  // In the order of their destruction, as the handle points to these two.
  Receiver receiver{use, nullptr, nullptr};
  std::array<char, CURL_ERROR_SIZE> cause{};
  const std::unique_ptr<CURL, void (*)(CURL*)> handle(
      LEXIVOX_CURL(curl_easy_init)(), LEXIVOX_CURL(curl_easy_cleanup));
  if (!handle) throw TransferError("libcurl cannot start");
  receiver.handle = handle.get();
  const auto set = [&](CURLoption option, auto value) {
    LEXIVOX_CURL(curl_easy_setopt)(handle.get(), option, value);
  };
  set(CURLOPT_URL, url.c_str());
  set(CURLOPT_USERAGENT, "lexivox/" LEXIVOX_VERSION);
  set(CURLOPT_FOLLOWLOCATION, 1L);
  set(CURLOPT_MAXREDIRS, 10L);
  set(CURLOPT_FAILONERROR, 1L);
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_CONNECTTIMEOUT, PatienceSeconds());
  set(CURLOPT_LOW_SPEED_LIMIT, 1L);
  set(CURLOPT_LOW_SPEED_TIME, PatienceSeconds());
  set(CURLOPT_WRITEFUNCTION, &Receiver::Take);
  set(CURLOPT_WRITEDATA, &receiver);
  set(CURLOPT_ERRORBUFFER, cause.data());
  // The last that is set wins.
  for (const char* variable :
       {"SSL_CERT_FILE", "CURL_CA_BUNDLE", "REQUESTS_CA_BUNDLE"}) {
    if (const std::string file = EnvironmentVariable(variable); !file.empty())
      set(CURLOPT_CAINFO, file.c_str());
  }
  const CURLcode code = LEXIVOX_CURL(curl_easy_perform)(handle.get());
  if (receiver.thrown) std::rethrow_exception(receiver.thrown);
  if (code == CURLE_OK) return;
  const std::string message(cause[0] != 0
                                ? Trim(cause.data())
                                : LEXIVOX_CURL(curl_easy_strerror)(code));
  int64_t status = 0;
  LEXIVOX_CURL(curl_easy_getinfo)
  (handle.get(), CURLINFO_RESPONSE_CODE, &status);
  // The hub answers for a repository that is not there as for a private one.
  if (status == 401 || status == 403 || status == 404)
    throw MissingError(message);
  throw TransferError(message);
}

}  // namespace lexivox
