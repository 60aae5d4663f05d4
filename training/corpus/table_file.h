#ifndef LEXIVOX_TRAINING_CORPUS_TABLE_FILE_H_
#define LEXIVOX_TRAINING_CORPUS_TABLE_FILE_H_

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace lexivox {

using TableRow = std::vector<std::string>;

// Reads a table as Common Voice writes it, with bare quotation marks, or as a
// spreadsheet saves it, and passes on each row's cells of `columns`, in that
// order. The header is the first line that names the first `num_required` of
// them. Returns false if there is none.
bool ParseTable(std::string_view text, const std::vector<std::string>& columns,
                size_t num_required,
                const std::function<void(const TableRow&)>& use);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_CORPUS_TABLE_FILE_H_
