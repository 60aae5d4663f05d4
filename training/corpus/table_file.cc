#include "training/corpus/table_file.h"

#include <algorithm>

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

TableRow TakeRow(std::string_view* rest, char separator) {
  TableRow row;
  for (bool goes_on = true; goes_on;) {
    std::optional<std::string> cell = TakeQuotedCell(rest, separator);
    if (!cell) {
      cell = rest->substr(0, rest->find_first_of(std::string{separator, '\n'}));
      rest->remove_prefix(cell->size());
    }
    row.emplace_back(Trim(*cell));
    goes_on = !rest->empty() && rest->front() == separator;
    if (!rest->empty()) rest->remove_prefix(1);
  }
  return row;
}

// A column that is missing lies beyond any row.
std::vector<size_t> FindColumns(TableRow header,
                                const std::vector<std::string>& columns) {
  for (std::string& name : header) {
    name = WithoutSpaces(FoldCase(Trim(AsProse(name))));
    std::replace(name.begin(), name.end(), '-', '_');
  }
  std::vector<size_t> places;
  for (const std::string& column : columns) {
    const auto found = std::find(header.begin(), header.end(), column);
    places.push_back(found == header.end() ? SIZE_MAX : found - header.begin());
  }
  return places;
}

std::vector<TableRow> ReadRows(std::string_view rest, char separator,
                               const std::vector<size_t>& places) {
  std::vector<TableRow> rows;
  while (!rest.empty()) {
    const TableRow all = TakeRow(&rest, separator);
    TableRow& row = rows.emplace_back();
    for (const size_t place : places)
      row.push_back(place < all.size() ? all[place] : "");
  }
  return rows;
}

}  // namespace

std::optional<std::vector<TableRow>> ParseTable(
    std::string_view text, const std::vector<std::string>& columns,
    size_t num_required) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    for (const char separator : {'\t', ',', ';'}) {
      std::string_view header = line;
      const std::vector<size_t> places =
          FindColumns(TakeRow(&header, separator), columns);
      if (std::count(places.begin(), places.begin() + num_required, SIZE_MAX) ==
          0)
        return ReadRows(text, separator, places);
    }
  }
  return std::nullopt;
}

}  // namespace lexivox
