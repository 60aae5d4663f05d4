#include "base/platform.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <link.h>
#include <malloc.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>

namespace lexivox {
namespace {

std::string FindOwnBinary() {
  Dl_info info{};
  link_map* library = nullptr;
  dladdr1(reinterpret_cast<void*>(&FindOwnBinary), &info,
          reinterpret_cast<void**>(&library), RTLD_DL_LINKMAP);
  const bool is_program = library == nullptr || *library->l_name == '\0';
  std::error_code error;
  return std::filesystem::canonical(
      is_program ? std::filesystem::read_symlink("/proc/self/exe", error)
                 : library->l_name,
      error);
}

// At loading, as the name may be relative to a folder that the program leaves.
[[gnu::constructor]] void RememberOwnBinary() { OwnBinaryPath(); }

}  // namespace

std::string OwnBinaryPath() {
  static const std::string kPath = FindOwnBinary();
  return kPath;
}

int OpenNamelessFile(const std::string& folder) {
  if (access("/proc/self/fd", F_OK) != 0) return -1;  // It could not be named.
  return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
}

bool NameFile(int descriptor, const std::string& path) {
  return linkat(AT_FDCWD, fmt::format("/proc/self/fd/{}", descriptor).c_str(),
                AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

bool SyncData(int descriptor) { return fdatasync(descriptor) == 0; }

bool ExchangePaths(const std::string& first, const std::string& second) {
  return renameat2(AT_FDCWD, first.c_str(), AT_FDCWD, second.c_str(),
                   RENAME_EXCHANGE) == 0;
}

bool OpenPipe(std::array<int, 2>* ends) {
  return pipe2(ends->data(), O_CLOEXEC) == 0;
}

std::string ChangeTimesOf(const struct stat& status) {
  return fmt::format("{} {} {} {}", status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec, status.st_ctim.tv_sec,
                     status.st_ctim.tv_nsec);
}

void ReleasePages(std::string_view mapped) {
  const size_t before =
      reinterpret_cast<uintptr_t>(mapped.data()) % sysconf(_SC_PAGESIZE);
  madvise(const_cast<char*>(mapped.data()) - before, before + mapped.size(),
          MADV_DONTNEED);
}

void ReturnFreeMemory() { malloc_trim(0); }

double TakePeakBytes() {
  std::ifstream status("/proc/self/status");
  for (std::string field; status >> field && field != "VmHWM:";) {
  }
  double kilobytes = 0;
  status >> kilobytes;
  ReturnFreeMemory();
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
  return kilobytes * 1024;
}

double PhysicalBytes() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
         static_cast<double>(sysconf(_SC_PAGESIZE));
}

bool HasArmDotProducts() {
#ifdef __aarch64__
  return (getauxval(AT_HWCAP) & HWCAP_ASIMDDP) != 0;
#else
  return false;
#endif
}

}  // namespace lexivox
