#include "base/zip_file.h"

#include <minizip/unzip.h>

#include <array>
#include <filesystem>

#include "base/error.h"
#include "base/file.h"

namespace lexivox {
namespace {

// Empty if it cannot be read.
std::string CurrentName(void* archive) {
  std::array<char, 1024> path{};
  unzGetCurrentFileInfo64(archive, nullptr, path.data(), path.size() - 1,
                          nullptr, 0, nullptr, 0);
  return std::filesystem::path(path.data()).filename();
}

}  // namespace

void ZipFile::Closer::operator()(void* archive) const { unzClose(archive); }

ZipFile::ZipFile(const std::string& path)
    : path_(path), archive_(unzOpen64(path.c_str())) {
  if (archive_) return;
  File::OpenForReading(path);  // It gives the reason, if that is the system's.
  Fail("{}: is no zip archive, or is cut short; get it again", path);
}

std::vector<std::string> ZipFile::Names() const {
  std::vector<std::string> names;
  for (int status = unzGoToFirstFile(archive_.get()); status == UNZ_OK;
       status = unzGoToNextFile(archive_.get()))
    names.push_back(CurrentName(archive_.get()));
  return names;
}

bool ZipFile::MoveTo(const std::string& name) const {
  for (int status = unzGoToFirstFile(archive_.get()); status == UNZ_OK;
       status = unzGoToNextFile(archive_.get())) {
    if (CurrentName(archive_.get()) == name) return true;
  }
  return false;
}

bool ZipFile::Has(const std::string& name) const { return MoveTo(name); }

std::string ZipFile::Read(const std::string& name) const {
  constexpr size_t kMostBytes = size_t{1} << 30;
  if (!MoveTo(name)) Fail("{}: has no file {}; get it again", path_, name);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  int count = unzOpenCurrentFile(archive_.get());
  while (count >= 0 && (count = unzReadCurrentFile(archive_.get(), block.data(),
                                                   block.size())) > 0) {
    if (bytes.append(block.data(), count).size() > kMostBytes)
      Fail(
          "{}: {} is larger than 1 GiB; unpack the archive and name the folder",
          path_, name);
  }
  if (unzCloseCurrentFile(archive_.get()) != UNZ_OK || count < 0)
    Fail("{}: {} is damaged or encrypted; get the archive again", path_, name);
  return bytes;
}

}  // namespace lexivox
