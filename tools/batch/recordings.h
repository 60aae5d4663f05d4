#ifndef LEXIVOX_TOOLS_BATCH_RECORDINGS_H_
#define LEXIVOX_TOOLS_BATCH_RECORDINGS_H_

#include <string>
#include <vector>

#include "training/corpus/recording_list.h"

namespace lexivox {

std::vector<Recording> RecordingsFromPaths(
    const std::vector<std::string>& paths);
// Numbers the later of recordings that share an id: talk, talk-2, talk-3.
void MakeIdsUnique(std::vector<Recording>* recordings,
                   const WarningHandler& warn);

// The indices of each speaker's recordings, in order of first appearance.
std::vector<std::vector<size_t>> GroupBySpeaker(
    const std::vector<Recording>& recordings);
// Part `index` of `count`, from 1. It depends on the list alone, so every job
// of an array agrees on it, and it keeps each speaker whole.
std::vector<Recording> SelectShard(const std::vector<Recording>& recordings,
                                   size_t index, size_t count);

// A file name that stays inside its folder, and differs for different ids.
std::string FileNameOf(const std::string& id, const std::string& extension);

}  // namespace lexivox

#endif  // LEXIVOX_TOOLS_BATCH_RECORDINGS_H_
