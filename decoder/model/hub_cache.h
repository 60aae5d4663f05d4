#ifndef LEXIVOX_DECODER_MODEL_HUB_CACHE_H_
#define LEXIVOX_DECODER_MODEL_HUB_CACHE_H_

#include <string>
#include <vector>

namespace lexivox {

// The library looks for models of the Hugging Face hub on disk. Only the
// program downloads them.

// Whether it has the form OWNER/NAME.
bool IsHubName(const std::string& name);
// Where the program puts a repository's files. Throws if there is no cache.
std::string HubDownloadFolder(const std::string& repository);
// Where they may be: there, or in a snapshot of the hub's own cache.
std::vector<std::string> HubFolders(const std::string& repository);
// The repositories that the program has a folder for.
std::vector<std::string> DownloadedRepositories();

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_HUB_CACHE_H_
