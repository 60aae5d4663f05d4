#include "tools/hub/download.h"

#include <sha2.h>
#include <unistd.h>

#include <array>
#include <utility>

#include "base/affixes.h"
#include "base/file.h"
#include "base/output_file.h"
#include "base/unicode.h"
#include "decoder/model/hub_cache.h"
#include "tools/hub/http.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

std::string UrlOf(const std::string& repository, const char* file) {
  std::string endpoint = EnvironmentVariable("HF_ENDPOINT");
  while (EndsWith(endpoint, "/")) endpoint.pop_back();
  return fmt::format("{}/{}/resolve/main/{}",
                     endpoint.empty() ? "https://huggingface.co" : endpoint,
                     repository, file);
}

// An endpoint may hold a name and a password.
std::string WithoutSecrets(std::string url) {
  const size_t host = url.find("://") + 3;
  const size_t end = url.rfind('@', url.find('/', host));
  return end == std::string::npos || end < host
             ? url
             : url.erase(host, end + 1 - host);
}

// A status line on a terminal, and elsewhere a line for each tenth.
class DownloadBar {
 public:
  DownloadBar() = default;
  DownloadBar(const DownloadBar&) = delete;
  DownloadBar& operator=(const DownloadBar&) = delete;
  ~DownloadBar() { ShowStatus(""); }

  void Update(uint64_t done, uint64_t total) {
    constexpr uint64_t kColumns = 20;
    const uint64_t step = HasTerminal() ? 1 : 10;
    const uint64_t percent = 100 * done / total / step * step;
    if (std::exchange(percent_, percent) == percent) return;
    (HasTerminal() ? ShowStatus : PrintNote)(fmt::format(
        "[{:<{}}] {:3}%", std::string(percent * kColumns / 100, '#'), kColumns,
        percent));
  }

 private:
  uint64_t percent_ = 0;
};

void Receive(const HubFile& file, const BodyHandler& use) {
  uint64_t done = 0;
  HttpGet(UrlOf(file.repository, file.name), [&](std::string_view bytes,
                                                 uint64_t total) {
    done += bytes.size();
    if (std::max(total, done) > file.most_bytes)
      throw TransferError("it is longer than the file that Lexivox expects");
    use(bytes, total);
  });
}

[[noreturn]] void FailToDownload(const HubFile& file, const char* cause,
                                 const char* remedy) {
  Fail(
      "{}: cannot download: {}; check the network, any proxy and HF_ENDPOINT, "
      "and try again, or {}",
      WithoutSecrets(UrlOf(file.repository, file.name)), cause, remedy);
}

}  // namespace

bool IsOffline() {
  const std::string value = FoldCase(EnvironmentVariable("HF_HUB_OFFLINE"));
  return value == "1" || value == "on" || value == "yes" || value == "true";
}

std::optional<std::string> FetchSmallFile(const HubFile& file) {
  std::string all;
  try {
    Receive(file,
            [&](std::string_view bytes, uint64_t /*total*/) { all += bytes; });
  } catch (const MissingError&) {
    return std::nullopt;
  } catch (const TransferError& error) {
    FailToDownload(file, error.what(), "name the model's folder");
  }
  return all;
}

std::string DownloadFile(
    const HubFile& file, const char* remedy,
    const std::function<void(std::string_view sha256, uint64_t size)>& check) {
  std::string folder = HubDownloadFolder(file.repository);
  try {
    CreateFolders(folder);
    OutputFile output(folder + "/" + file.name);
    SHA2_CTX hash;
    SHA256Init(&hash);
    uint64_t done = 0;
    DownloadBar bar;
    Receive(file, [&](std::string_view bytes, uint64_t total) {
      SHA256Update(&hash, reinterpret_cast<const uint8_t*>(bytes.data()),
                   bytes.size());
      output.Write(bytes);
      bar.Update(done += bytes.size(), total > 0 ? total : file.most_bytes);
    });
    std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
    check(SHA256End(&hash, digest.data()), done);
    // Another process whose download failed may have removed it, as it was
    // empty.
    CreateFolders(folder);
    output.Commit();
  } catch (const Error& error) {
    // These go only if they are empty.
    rmdir(folder.c_str());
    rmdir(FolderOf(folder).c_str());
    if (dynamic_cast<const TransferError*>(&error) == nullptr) throw;
    FailToDownload(file, error.what(), remedy);
  }
  return folder;
}

}  // namespace lexivox
