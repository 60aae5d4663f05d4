#ifndef LEXIVOX_TRAINING_CORPUS_FILE_TREE_H_
#define LEXIVOX_TRAINING_CORPUS_FILE_TREE_H_

#include <filesystem>
#include <set>
#include <string>

#include "base/error.h"

namespace lexivox {

// Without hidden files such as macOS leaves. Links are followed, but a folder
// is listed once, under its own name if it has one here. Warns of what cannot
// be read, and throws only if that is the top folder.
std::set<std::filesystem::path> FilesUnder(const std::string& folder,
                                           const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_FILE_TREE_H_
