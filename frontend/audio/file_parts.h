#ifndef LEXIVOX_FRONTEND_AUDIO_FILE_PARTS_H_
#define LEXIVOX_FRONTEND_AUDIO_FILE_PARTS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "base/file.h"

namespace lexivox {

// A range of a file that libsndfile is to take for all of it.
struct FilePart {
  uint64_t begin;
  uint64_t end;
  // libsndfile stops at a length that a header states, so it reads these bytes
  // in place of that.
  uint64_t patch_offset = 0;
  std::string patch = {};
  uint64_t num_stated_frames = 0;  // What the patch hides.
  bool is_damaged = false;         // In a way that libsndfile may not report.
};

// One part for each link of a chained Ogg file, and else one in all. None for
// an Ogg file with several tracks.
std::vector<FilePart> PartsToDecode(const File& file);

// Whether the header that starts the file comes again, as it does when files
// from one writer were joined.
bool RepeatsItsHeader(const File& file);

}  // namespace lexivox

#endif  // LEXIVOX_FRONTEND_AUDIO_FILE_PARTS_H_
