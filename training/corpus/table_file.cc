#include "training/corpus/table_file.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "base/text_reader.h"
#include "base/unicode.h"
#include "frontend/audio/audio_file.h"

namespace lexivox {
namespace {

constexpr char kSeparators[] = {'\t', ',', ';', '|'};

// One row may open a quotation, and a later one close one.
bool SpansRows(std::string_view cell, char separator) {
  const std::vector<std::string_view> lines = SplitAt(cell, '\n');
  for (size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string_view> cells = SplitAt(lines[i], separator);
    if (cells.size() > 1 &&
        std::any_of(cells.begin(), cells.end(), HasAudioExtension))
      return true;
  }
  return lines.size() > 1 && cell.find('\t') != std::string_view::npos;
}

// Nothing, with `rest` left alone, if its quotation mark is part of the text.
std::optional<std::string> TakeQuotedCell(std::string_view* rest,
                                          char separator) {
  // People type a space after a comma.
  size_t end = rest->find_first_not_of(' ');
  if (end == std::string_view::npos || (*rest)[end] != '"') return std::nullopt;
  std::string cell;
  do {
    const size_t mark = rest->find('"', end + 1);
    if (mark == std::string_view::npos) return std::nullopt;
    cell += rest->substr(end + 1, mark - end);
    end = mark + 1;
  } while (StartsWith(rest->substr(end), "\""));
  cell.pop_back();
  const bool ends_cell =
      end == rest->size() || (*rest)[end] == separator || (*rest)[end] == '\n';
  if (!ends_cell || SpansRows(cell, separator)) return std::nullopt;
  rest->remove_prefix(end);
  return cell;
}

std::vector<std::string> TakeRow(std::string_view* rest, char separator) {
  std::vector<std::string> cells;
  for (bool goes_on = true; goes_on;) {
    if (std::optional<std::string> quoted = TakeQuotedCell(rest, separator)) {
      cells.push_back(std::move(*quoted));
    } else {
      cells.emplace_back(
          rest->substr(0, rest->find_first_of(std::string{separator, '\n'})));
      rest->remove_prefix(cells.back().size());
    }
    goes_on = !rest->empty() && rest->front() == separator;
    if (!rest->empty()) rest->remove_prefix(1);
  }
  return cells;
}

// A column that is missing lies beyond any row.
struct TableLayout {
  char separator;
  size_t num_columns;
  size_t file;
  size_t text;
  size_t speaker = SIZE_MAX;
};

TableLayout LayoutOfHeader(std::string_view line, char separator) {
  std::vector<std::string> titles = TakeRow(&line, separator);
  while (titles.size() > 1 && Trim(titles.back()).empty()) titles.pop_back();
  for (std::string& title : titles) {
    title = WithoutSpaces(FoldCase(Trim(AsProse(title))));
    std::replace(title.begin(), title.end(), '-', '_');
  }
  // The earlier of these names wins.
  const auto find = [&](std::string_view names) -> size_t {
    for (const std::string_view name : SplitFields(names)) {
      const auto title = std::find(titles.begin(), titles.end(), name);
      if (title != titles.end()) return title - titles.begin();
    }
    return SIZE_MAX;
  };
  return {separator, titles.size(),
          find("path audio_file audio_filepath audio_path file_name filename "
               "wav_filename file_path filepath file audio wav recording clip"),
          find("sentence transcription transcript text utterance words"),
          find("client_id speaker_id speaker")};
}

void ReadRows(std::string_view rest, const TableLayout& layout,
              const std::function<void(const ClipRow&)>& use) {
  while (!rest.empty()) {
    std::vector<std::string> cells = TakeRow(&rest, layout.separator);
    while (cells.size() > layout.num_columns && Trim(cells.back()).empty())
      cells.pop_back();
    // Cells beyond the header's are parts of a text that lacks its quotes.
    while (cells.size() > layout.num_columns) {
      const auto part = cells.begin() + static_cast<ptrdiff_t>(layout.text) + 1;
      cells[layout.text] +=
          (layout.separator == '\t' ? ' ' : layout.separator) + *part;
      cells.erase(part);
    }
    const auto cell = [&](size_t place) {
      return std::string(place < cells.size() ? Trim(cells[place]) : "");
    };
    use({cell(layout.file), cell(layout.text), cell(layout.speaker)});
  }
}

}  // namespace

bool ParseClipTable(std::string_view text,
                    const std::function<bool(const std::string& file)>& exists,
                    const std::function<void(const ClipRow&)>& use) {
  constexpr int kMostLinesBeforeHeader = 100;
  std::string_view rest = text;
  for (int i = 0; i < kMostLinesBeforeHeader && !rest.empty(); ++i) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    for (const char separator : kSeparators) {
      const TableLayout layout = LayoutOfHeader(line, separator);
      if (layout.file == SIZE_MAX || layout.text == SIZE_MAX) continue;
      ReadRows(rest, layout, use);
      return true;
    }
  }
  for (const char separator : kSeparators) {
    rest = Trim(text);
    const std::vector<std::string> first = TakeRow(&rest, separator);
    if (first.size() < 2 || !HasLetter(first[1]) ||
        !exists(std::string(Trim(first[0]))))
      continue;
    // LJ Speech has a third column, with the numbers written out.
    const size_t num_columns = separator == '|' ? first.size() : 2;
    ReadRows(text, {separator, num_columns, 0, num_columns - 1}, use);
    return true;
  }
  return false;
}

}  // namespace lexivox
