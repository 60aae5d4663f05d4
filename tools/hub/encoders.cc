#include "tools/hub/encoders.h"

#include <sha2.h>
#include <unistd.h>

#include <array>

#include "base/affixes.h"
#include "base/file.h"
#include "base/output_file.h"
#include "base/unicode.h"
#include "decoder/model/model_place.h"
#include "tools/hub/http.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

bool IsOffline() {
  const std::string value = FoldCase(EnvironmentVariable("HF_HUB_OFFLINE"));
  return value == "1" || value == "on" || value == "yes" || value == "true";
}

std::string UrlOf(const HubEncoder& encoder) {
  std::string endpoint = EnvironmentVariable("HF_ENDPOINT");
  while (EndsWith(endpoint, "/")) endpoint.pop_back();
  return fmt::format("{}/{}/resolve/main/{}",
                     endpoint.empty() ? "https://huggingface.co" : endpoint,
                     encoder.repository, kEncoderFile);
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
  explicit DownloadBar(uint64_t total) : total_(total) {}
  DownloadBar(const DownloadBar&) = delete;
  DownloadBar& operator=(const DownloadBar&) = delete;
  ~DownloadBar() { ShowStatus(""); }

  void Update(uint64_t done) {
    constexpr uint64_t kColumns = 20;
    const uint64_t step = HasTerminal() ? 1 : 10;
    const uint64_t percent = 100 * done / total_ / step * step;
    if (std::exchange(percent_, percent) == percent) return;
    (HasTerminal() ? ShowStatus : PrintNote)(fmt::format(
        "[{:<{}}] {:3}%", std::string(percent * kColumns / 100, '#'), kColumns,
        percent));
  }

 private:
  uint64_t total_;
  uint64_t percent_ = 0;
};

void Download(const HubEncoder& encoder, const std::string& url,
              const std::string& path) {
  OutputFile file(path);
  SHA2_CTX hash;
  SHA256Init(&hash);
  uint64_t done = 0;
  DownloadBar bar(encoder.num_bytes);
  HttpGet(url, [&](std::string_view bytes) {
    done += bytes.size();
    if (done > encoder.num_bytes)
      throw TransferError("it is longer than the file that Lexivox expects");
    SHA256Update(&hash, reinterpret_cast<const uint8_t*>(bytes.data()),
                 bytes.size());
    file.Write(bytes);
    bar.Update(done);
  });
  if (done < encoder.num_bytes)
    throw TransferError(
        fmt::format("it ended after {} of {} bytes", done, encoder.num_bytes));
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  if (std::string_view(SHA256End(&hash, digest.data())) != encoder.sha256)
    throw TransferError("its checksum is not that of the file Lexivox expects");
  // Another process whose download failed may have removed it, as it was empty.
  CreateFolders(FolderOf(path));
  file.Commit();
}

}  // namespace

std::string GetEncoder(const HubEncoder& encoder) {
  if (std::string folder = encoder.FindFolder(); !folder.empty()) return folder;
  if (IsOffline())
    Fail(
        "{}: the encoder is not on this machine, and HF_HUB_OFFLINE is set; "
        "unset it, or name a folder with its {}, as with --encoder",
        encoder.repository, kEncoderFile);
  const std::string url = UrlOf(encoder);
  std::string folder = encoder.DownloadFolder();
  PrintNote(fmt::format("downloading {} ({} MB, {}) once, to {}",
                        encoder.repository, encoder.num_bytes / 1000000,
                        encoder.licence, folder));
  try {
    CreateFolders(folder);
    Download(encoder, url, folder + "/" + kEncoderFile);
  } catch (const Error& error) {
    // These go only if they are empty.
    rmdir(folder.c_str());
    rmdir(FolderOf(folder).c_str());
    if (dynamic_cast<const TransferError*>(&error) == nullptr) throw;
    Fail(
        "{}: cannot download: {}; check the network, any proxy and "
        "HF_ENDPOINT, "
        "and try again, or name a folder with the file, as with --encoder",
        WithoutSecrets(url), error.what());
  }
  return folder;
}

void GetAnyEncoder(const std::string& model) {
  if (const ModelPlace place = FindModel(model); place.is_neural())
    GetEncoder(HubEncoderOf(place.head_folder));
}

std::shared_ptr<const ModelSources> OpenSources(const ModelOptions& options) {
  if (options.encoder.empty()) GetAnyEncoder(options.acoustic_model);
  return std::make_shared<const ModelSources>(options);
}

}  // namespace lexivox
