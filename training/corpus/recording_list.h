#ifndef LEXIVOX_TRAINING_CORPUS_RECORDING_LIST_H_
#define LEXIVOX_TRAINING_CORPUS_RECORDING_LIST_H_

#include <string>
#include <vector>

#include "base/text_reader.h"

namespace lexivox {

struct Recording {
  std::string id;
  std::string path;
  std::string speaker;  // Empty if it stands alone.
  std::string refusal;  // Why it must not be read, if it must not.
};

// Reads lines of "id path" or just a path. A relative path is tried against the
// working folder and then `folder`.
std::vector<Recording> ReadRecordingList(TextReader* reader,
                                         const std::string& folder);
// Reads lines of "id speaker".
void ReadSpeakers(TextReader* reader, std::vector<Recording>* recordings,
                  const WarningHandler& warn);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_RECORDING_LIST_H_
