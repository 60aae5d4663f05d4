#ifndef LEXIVOX_TRAINING_CORPUS_RECORDING_LIST_H_
#define LEXIVOX_TRAINING_CORPUS_RECORDING_LIST_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text_reader.h"
#include "frontend/audio/excerpt_reader.h"

namespace lexivox {

struct Recording {
  std::string id;
  std::string path;
  std::string speaker;  // Empty if it stands alone.
  std::string refusal;  // Why it must not be read, if it must not.
  std::optional<Excerpt> excerpt = std::nullopt;
  std::string whole_id = {};  // Of the recording that it is a segment of.
};

// Stands for each NUL in a line of a list.
inline constexpr char kDamageMark = '\x1a';

// Opens a list in which a few damaged lines cost only themselves, and warns of
// those.
TextReader OpenList(const std::string& path, const WarningHandler& warn,
                    TextForm form = TextForm::kProse);

// The file that a list means by these bytes, in the first of `folders` that has
// it; empty if there is none. Its accents and encoding may differ from the
// list's, and it may be in quotes.
std::string LocateListedFile(std::string_view written,
                             const std::vector<std::string>& folders);

// Reads lines of "id path" or just a path. A relative path is tried against the
// working folder and then the list's. A command that only decodes a file stands
// for that file.
std::vector<Recording> ReadRecordingList(const std::string& path,
                                         const WarningHandler& warn);
// Reads lines of "id recording start end", perhaps with a channel, and gives a
// Recording for each.
std::vector<Recording> ReadSegments(const std::string& path,
                                    const std::vector<Recording>& recordings,
                                    const WarningHandler& warn,
                                    bool refuses_rows_singly = false);
// Reads lines of "id speaker".
void ReadSpeakers(const std::string& path, std::vector<Recording>* recordings,
                  const WarningHandler& warn);

// What other lists call the recording with this id.
std::string ListedId(const std::string& id);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_RECORDING_LIST_H_
