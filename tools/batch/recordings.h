#ifndef LEXIVOX_TOOLS_BATCH_RECORDINGS_H_
#define LEXIVOX_TOOLS_BATCH_RECORDINGS_H_

#include <string>
#include <vector>

#include "training/corpus/recording_list.h"
#include "training/corpus/speaker_groups.h"

namespace lexivox {

std::vector<Recording> RecordingsFromPaths(
    const std::vector<std::string>& paths);
// Numbers the later of recordings that share an id: talk, talk-2, talk-3.
void MakeIdsUnique(std::vector<Recording>* recordings,
                   const WarningHandler& warn);

// Part `index` of `count`, from 1.
struct Shard {
  size_t index = 1;
  size_t count = 1;
};

// Takes "2/8", or nothing for the whole. Throws UsageError.
Shard ParseShard(const std::string& shard);
// The indices of its recordings. They depend on the list alone, so every job of
// an array agrees on them, and they keep each speaker whole.
std::vector<size_t> SelectShard(const std::vector<Recording>& recordings,
                                Shard shard);

// A file name that stays inside its folder, and differs for different ids.
std::string FileNameOf(const std::string& id, const std::string& extension);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_RECORDINGS_H_
