#ifndef LEXIVOX_BASE_RAGGED_ARRAY_H_
#define LEXIVOX_BASE_RAGGED_ARRAY_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/array.h"

namespace lexivox {

// Rows of different lengths, stored end to end.
template <class T>
class RaggedArray {
 public:
  class Builder {
   public:
    void Add(const T& item) { items_.push_back(item); }
    // Returns the index of the row that it closes.
    uint32_t EndRow() {
      starts_.push_back(items_.size());
      return starts_.size() - 2;
    }
    template <class Row>
    uint32_t AddRow(const Row& row) {
      items_.insert(items_.end(), row.begin(), row.end());
      return EndRow();
    }
    RaggedArray Build() {
      RaggedArray rows;
      rows.starts_ = std::move(starts_);
      rows.items_ = std::move(items_);
      return rows;
    }

   private:
    std::vector<uint32_t> starts_{0};
    std::vector<T> items_;
  };

  size_t size() const { return starts_.empty() ? 0 : starts_.size() - 1; }
  Span<T> operator[](size_t row) const {
    return items_.Slice(starts_[row], starts_[row + 1]);
  }
  Span<T> items() const { return items_; }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(starts_, items_);
  }

 private:
  Array<uint32_t> starts_;
  Array<T> items_;
};

// A list of strings that can be mapped from a file.
class StringTable {
 public:
  StringTable() = default;
  explicit StringTable(const std::vector<std::string>& strings) {
    RaggedArray<char>::Builder rows;
    for (const std::string& text : strings) rows.AddRow(text);
    rows_ = rows.Build();
  }

  size_t size() const { return rows_.size(); }
  std::string_view operator[](size_t index) const {
    return {rows_[index].data(), rows_[index].size()};
  }

  // In a sorted table: the first string that is not below `key`.
  size_t LowerBound(std::string_view key) const {
    size_t first = 0;
    for (size_t end = size(); first < end;) {
      const size_t middle = (first + end) / 2;
      if ((*this)[middle] < key) {
        first = middle + 1;
      } else {
        end = middle;
      }
    }
    return first;
  }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(rows_);
  }

 private:
  RaggedArray<char> rows_;
};

}  // namespace lexivox

#endif  // LEXIVOX_BASE_RAGGED_ARRAY_H_
