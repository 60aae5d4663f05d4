#ifndef LEXIVOX_TRAINING_CORPUS_TABLE_FILE_H_
#define LEXIVOX_TRAINING_CORPUS_TABLE_FILE_H_

#include <functional>
#include <string>
#include <string_view>

namespace lexivox {

struct ClipRow {
  std::string file;
  std::string text;
  std::string speaker;
};

// Reads a table of recordings as Common Voice writes it, with bare quotation
// marks, as a spreadsheet saves it, or as people type it. The header is the
// first line that names a column of files and one of texts. Without one, each
// row must be a file and its text, the first of which `exists`. Returns false
// if it is no such table.
bool ParseClipTable(std::string_view text,
                    const std::function<bool(const std::string& file)>& exists,
                    const std::function<void(const ClipRow&)>& use);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_TABLE_FILE_H_
