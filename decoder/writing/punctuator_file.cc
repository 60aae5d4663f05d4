#include "decoder/writing/punctuator_file.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "acoustic/neural/layer_file.h"
#include "base/archive.h"
#include "base/unicode.h"

namespace lexivox {
namespace {

// The table's size if it is missing.
size_t PlaceOf(std::string_view word, const StringTable& sorted) {
  const size_t place = sorted.LowerBound(word);
  return place < sorted.size() && sorted[place] == word ? place : sorted.size();
}

KnownWords ReadKnownWords(uint32_t num_rows, BinaryReader* reader) {
  std::vector<std::string> words;
  std::vector<std::string> capitals;
  std::vector<uint32_t> rows;
  for (uint32_t count = reader->ReadCount("words", 0, INT32_MAX); count > 0;
       --count) {
    std::string word(reader->ReadUntil(" "));
    if (!words.empty() && word <= words.back())
      reader->Reject("the words are out of order");
    words.push_back(std::move(word));
    capitals.emplace_back(reader->ReadUntil("\n"));
    rows.push_back(reader->ReadCount("a word's row", 0, num_rows - 1));
  }
  return {StringTable(words), StringTable(capitals), std::move(rows)};
}

}  // namespace

uint32_t KnownWords::RowOfEnding(std::string_view word) {
  constexpr size_t kEndingBytes = 3;
  word.remove_prefix(word.size() - std::min(word.size(), kEndingBytes));
  return kFirstEndingRow + HashBytes(word) % kNumEndings;
}

uint32_t KnownWords::RowOf(std::string_view word) const {
  const size_t place = PlaceOf(word, words);
  return place < words.size() ? rows[place] : kUnknownRow;
}

std::string_view KnownWords::WithCapitals(std::string_view word) const {
  const size_t place = PlaceOf(word, words);
  return place < words.size() ? capitals[place] : "";
}

std::string ToPunctuatorBytes(const PunctuatorWeights& weights) {
  std::string body;
  const KnownWords& table = weights.table;
  AppendCounts(&body, weights.rows.rows(), table.words.size());
  for (size_t i = 0; i < table.words.size(); ++i) {
    body += fmt::format("{} {}\n", table.words[i], table.capitals[i]);
    AppendCounts(&body, table.rows[i]);
  }
  AppendCounts(&body, weights.rows.cols());
  for (const auto row : weights.rows.rowwise()) {
    constexpr float kLeastLargest = 1e-3F;
    const float largest = std::max(row.cwiseAbs().maxCoeff(), kLeastLargest);
    AppendHalves({&largest, 1}, &body);
    for (const float value : row)
      AppendValue(static_cast<int8_t>(std::lround(INT8_MAX * value / largest)),
                  &body);
  }
  AppendLayers(weights.layers, &body);
  return kPunctuatorFormat.Seal(body);
}

PunctuatorWeights ParsePunctuatorBytes(std::string_view bytes,
                                       const std::string& name) {
  BinaryReader reader = kPunctuatorFormat.Unseal(bytes, name);
  PunctuatorWeights weights;
  const uint32_t num_rows =
      reader.ReadCount("rows", KnownWords::kFirstOwnRow, INT32_MAX);
  weights.table = ReadKnownWords(num_rows, &reader);
  const uint32_t width = ReadWidth(&reader);
  if (size_t{num_rows} * width > reader.rest().size())
    reader.Reject("the rows are cut short");
  weights.rows.resize(num_rows, width);
  for (auto row : weights.rows.rowwise()) {
    const float step = ReadHalves(1, &reader)[0] / INT8_MAX;
    for (float& value : row)
      value = step * static_cast<float>(reader.Read<int8_t>());
  }
  weights.layers = ReadLayers(width, kNumWordClasses, &reader);
  if (!reader.rest().empty())
    reader.Reject("there is more behind the punctuator");
  return weights;
}

}  // namespace lexivox
