#ifndef LEXIVOX_BASE_PLATFORM_H_
#define LEXIVOX_BASE_PLATFORM_H_

#include <sys/stat.h>

#include <array>
#include <string>
#include <string_view>

namespace lexivox {

// Every call that only Linux has, or that other systems spell differently. A
// port begins here. Where these fail, errno says why.

// The program or shared library that holds this code; empty if it is unknown.
std::string OwnBinaryPath();

// A file in that folder which has no name, and so vanishes with the process,
// until it is given one. The first returns its descriptor, or -1.
int OpenNamelessFile(const std::string& folder);
bool NameFile(int descriptor, const std::string& path);
// Waits until what was written is on the disk.
bool SyncData(int descriptor);
// At one stroke. Some network file systems cannot.
bool ExchangePaths(const std::string& first, const std::string& second);
// Its ends are not passed on to other programs.
bool OpenPipe(std::array<int, 2>* ends);
// Changes whenever the file does, as finely as the system tells.
std::string ChangeTimesOf(const struct stat& status);

// Part of a File::Map() takes no memory after this until it is read again.
void ReleasePages(std::string_view mapped);
// Hands the heap's free memory back to the system.
void ReturnFreeMemory();
// The most memory that the process has held since the last call.
double TakePeakBytes();
double PhysicalBytes();

// Whether this is an ARM processor with dot products of bytes.
bool HasArmDotProducts();

}  // namespace lexivox

#endif  // LEXIVOX_BASE_PLATFORM_H_
