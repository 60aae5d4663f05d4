#include "training/corpus/table_file.h"

#include <algorithm>
#include <optional>

#include "base/text_reader.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

// Nothing, with `rest` left alone, if its quotation mark is part of the text.
std::optional<std::string> TakeQuotedCell(std::string_view* rest,
                                          char separator) {
  if (!StartsWith(*rest, "\"")) return std::nullopt;
  std::string cell;
  size_t end = 0;
  do {
    const size_t mark = rest->find('"', end + 1);
    if (mark == std::string_view::npos) return std::nullopt;
    cell += rest->substr(end + 1, mark - end);
    end = mark + 1;
  } while (StartsWith(rest->substr(end), "\""));
  cell.pop_back();
  const bool ends_cell =
      end == rest->size() || (*rest)[end] == separator || (*rest)[end] == '\n';
  // One of Common Voice's rows may open a quotation, and a later one close one.
  const bool spans_rows = cell.find('\n') != std::string::npos &&
                          cell.find('\t') != std::string::npos;
  if (!ends_cell || spans_rows) return std::nullopt;
  rest->remove_prefix(end);
  return cell;
}

// Calls use(place, cell) for each cell of the next row.
template <class Use>
void TakeRow(std::string_view* rest, char separator, const Use& use) {
  bool goes_on = true;
  for (size_t place = 0; goes_on; ++place) {
    const std::optional<std::string> quoted = TakeQuotedCell(rest, separator);
    const std::string_view cell =
        quoted ? *quoted
               : rest->substr(
                     0, rest->find_first_of(std::string{separator, '\n'}));
    if (!quoted) rest->remove_prefix(cell.size());
    use(place, Trim(cell));
    goes_on = !rest->empty() && rest->front() == separator;
    if (!rest->empty()) rest->remove_prefix(1);
  }
}

// A column that is missing lies beyond any row.
std::vector<size_t> FindColumns(std::string_view header, char separator,
                                const std::vector<std::string>& columns) {
  std::vector<size_t> places(columns.size(), SIZE_MAX);
  TakeRow(&header, separator, [&](size_t place, std::string_view cell) {
    std::string name = WithoutSpaces(FoldCase(Trim(AsProse(cell))));
    std::replace(name.begin(), name.end(), '-', '_');
    for (size_t i = 0; i < columns.size(); ++i) {
      if (columns[i] == name) places[i] = std::min(places[i], place);
    }
  });
  return places;
}

void ReadRows(std::string_view rest, char separator,
              const std::vector<size_t>& places,
              const std::function<void(const TableRow&)>& use) {
  for (TableRow row(places.size()); !rest.empty(); use(row)) {
    for (std::string& cell : row) cell.clear();
    TakeRow(&rest, separator, [&](size_t place, std::string_view cell) {
      for (size_t i = 0; i < places.size(); ++i) {
        if (places[i] == place) row[i] = cell;
      }
    });
  }
}

}  // namespace

bool ParseTable(std::string_view text, const std::vector<std::string>& columns,
                size_t num_required,
                const std::function<void(const TableRow&)>& use) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    for (const char separator : {'\t', ',', ';'}) {
      const std::vector<size_t> places = FindColumns(line, separator, columns);
      if (std::count(places.begin(), places.begin() + num_required, SIZE_MAX) >
          0)
        continue;
      ReadRows(text, separator, places, use);
      return true;
    }
  }
  return false;
}

}  // namespace lexivox
